"""`qasmshadow run`."""

from typing import Annotated

from typer import Option

import qasmshadow
from qasmshadow.cli.options import Algorithm, AsJson, CsvFile, Layout, MaxQubits, PlotFile, SpecFile
from qasmshadow.cli.output import print_estimates


def run(
    spec: SpecFile,
    backend: Annotated[
        str,
        Option(
            metavar="NAME", help="model works at any size; aer, qir and braket-local execute the program."
        ),
    ] = "model",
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
    csv: CsvFile = None,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Compile, simulate and decode."""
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
    )
    print_estimates(result, as_json, result.exact, {"backend": result.backend, "seed": result.seed})
