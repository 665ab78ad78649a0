"""Specs and small cases for `counter` with adders."""

from functools import cache

from qasmshadow.spec.load import load_spec
from tests.helpers.laws import computed_case
from tests.helpers.specs import SMALL, TEMPLATES, anticommuting

ADDERS = {"algorithm": "counter", "coupling": "adder", "epsilon": 0.2}
# An effect that is no projector, and so needs a work qubit.
MATRIX = {"name": "matrix", "matrix": [[0.9, 0.2], [0.2, 0.3]], "qubits": [0]}


def ghz(**changes):
    return load_spec(TEMPLATES / "ghz.json").self_contained() | ADDERS | changes


def paulis(count, **changes):
    return anticommuting(count) | ADDERS | changes


@cache
def small_case(copies=3):
    """Two effects that do not commute, on one qubit in an asymmetric state."""
    spec = {"state": {"qasm": "qubit q; ry(1.1) q; rz(0.4) q;"}, "observables": ["Z0", "X0"]}
    return computed_case(
        "adders", spec, "counter", copies, [{"qubits": 2, "width": 1}, {"qubits": 3, "width": 1}]
    )


@cache
def mixed_case():
    spec = {"state": SMALL["state"], "observables": ["X0 Y1", MATRIX]}
    return computed_case("mixed", spec, "counter", 3, [{"qubits": 2, "width": 1}] * 2)
