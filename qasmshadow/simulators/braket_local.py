"""Braket's dialect on Braket's local simulator."""

import contextlib
import json
import logging
from collections.abc import Iterator
from typing import Any
from unittest import mock

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Emitted
from qasmshadow.formats.results.braket import braket_outcomes
from qasmshadow.ir.angles import Point
from qasmshadow.simulators.backend import Backend


def braket_result(source: str, shots: int, seed: int, inputs: Point | None = None) -> dict[str, Any]:
    """What a task's results.json would hold."""
    from braket.default_simulator import StateVectorSimulator
    from braket.ir.openqasm import Program

    with _seeded_and_quiet(seed):
        result = StateVectorSimulator().run(Program(source=source, inputs=inputs), shots=shots)
    return dict(json.loads(result.json()))


@contextlib.contextmanager
def _seeded_and_quiet(seed: int) -> Iterator[None]:
    # The simulator takes no seed: it asks NumPy for a fresh generator on every branch.
    # It also logs that devices may lack loops, which the user did not ask about.
    generator = np.random.default_rng(seed)
    previous = logging.root.manager.disable
    logging.disable(logging.WARNING)
    try:
        with mock.patch.object(np.random, "default_rng", lambda *_: generator):
            yield
    finally:
        logging.disable(previous)


def _execute(content: bytes, output: Emitted, shots: int, seed: int) -> Outcomes:
    return braket_outcomes(braket_result(content.decode(), shots, seed), output, "Braket's local result")


BRAKET_LOCAL = Backend(
    "braket-local",
    ("braket",),
    _execute,
    max_qubits=24,
    max_bytes=1_000_000,
    seconds_a_gate=3e-5,
    seconds_an_amplitude=2e-8,
    samples_static_circuits=True,
    replays_branches=True,
)
