"""`qasmshadow run`."""

from pathlib import Path
from typing import Annotated

from typer import Option

import qasmshadow
from qasmshadow.cli.options import (
    Algorithm,
    AsJson,
    CsvFile,
    Entangler,
    Layout,
    MaxQubits,
    PlotFile,
    SaveFile,
    SpecFile,
)
from qasmshadow.cli.output import print_estimates
from qasmshadow.cli.quotes import Device, Native


def run(
    spec: SpecFile,
    backend: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="model (the default) needs no circuit; aer, qir and braket-local execute the program.",
        ),
    ] = None,
    shots: Annotated[
        int | None, Option(metavar="N", help="Of all programs together. The planned number meets epsilon.")
    ] = None,
    seed: Annotated[int | None, Option(metavar="S", help="Make the run repeatable.")] = None,
    algorithm: Algorithm = None,
    layout: Layout = None,
    target: Annotated[
        str | None, Option(metavar="NAME", help="Execute another target that the backend reads.")
    ] = None,
    max_qubits: MaxQubits = None,
    device: Device = None,
    native: Native = False,
    entangler: Entangler = None,
    csv: CsvFile = None,
    plot: PlotFile = None,
    until_precise: Annotated[
        bool, Option("--until-precise", help="Sample in rounds until epsilon is met. --shots is the budget.")
    ] = False,
    resume: Annotated[
        Path | None, Option(metavar="FILE.npz", help="Go on from a saved dataset until epsilon is met.")
    ] = None,
    save: SaveFile = None,
    as_json: AsJson = False,
) -> None:
    """Compile, simulate and decode. With --device, under that machine's errors."""
    result = qasmshadow.run(
        spec,
        backend=backend,
        shots=shots,
        seed=seed,
        algorithm=algorithm,
        layout=layout,
        target=target,
        max_qubits=max_qubits,
        csv=csv,
        plot=plot,
        device=device,
        native=native,
        entangler=entangler,
        until_precise=until_precise,
        resume=resume,
        save=save,
    )
    extra = {"copies": result.copies, "backend": result.backend, "seed": result.seed}
    print_estimates(result, as_json, extra)
