"""Faults that leave the programs and their manifest in agreement, so that only the spec can show them.

Each stays in place while `validate` runs, as a fault of the source would.
"""

from dataclasses import replace

import numpy as np
import pytest

import qasmshadow
from qasmshadow.ir.pauli import Pauli
from qasmshadow.manifest import write
from qasmshadow.methods.clifford import readings
from qasmshadow.methods.pointers import estimator as pointers
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.pointers.sums.coupled import CoupledSum
from qasmshadow.mitigation.calibration.states import KnownStates
from qasmshadow.problem import build
from qasmshadow.problem.problem import Problem
from qasmshadow.simulators import round_trip
from qasmshadow.spec.forms import Hermitian
from qasmshadow.verify.report import NOT_CHECKED, Check
from tests.helpers.specs import SMALL

ENERGY = {"name": "energy", "terms": {"Z0": 0.51234567, "I": 2.0, "X0 Y1": -0.25, "Z0 Z1": 0.3}}
GROUPS = {"state": SMALL["state"], "observables": [ENERGY, "Y0"], "algorithm": "groups", "epsilon": 0.3}
MATRIX = {**GROUPS, "observables": [{"matrix": [[1, "0.3j"], ["-0.3j", 0]], "qubits": [1]}, "X1"]}
PARITIES = {**GROUPS, "observables": ["X0 X1", "Z0 Z1", "Y0 Y1"]}
NOISY = {**GROUPS, "readout_error": {"p01": 0.01, "p10": 0.03}}
CALIBRATED = {**GROUPS, "observables": ["Y0"], "mitigation": "calibrate"}
WHOLE = {**GROUPS, "observables": [ENERGY], "algorithm": "compact", "sums": "whole"}
POINTERS = {
    "state": SMALL["state"],
    "observables": ["Z0", "X0"],
    "copies": 20,
    "pointer": {"qubits": 5, "width": 2, "step": 1},
}


def after(change):
    """A function's replacement that changes its result."""
    return lambda right: lambda *given, **named: change(right(*given, **named))


def in_sums(change):
    return build, "sum_observable", after(lambda found: replace(found, **change(found)))


def in_manifest(change):
    return write, "_content", after(lambda document: document | change(document))


def in_each(key, change):
    return in_manifest(lambda document: {key: [entry | change(entry) for entry in document[key]]})


def scaled(weights, factor):
    return tuple((effect, factor * weight) for effect, weight in weights)


def transposed(right):
    return lambda form, work: right(Hermitian(form.name, form.matrix.T, form.qubits), work)


def y_as_x(right):
    return lambda pauli: right(Pauli.from_label(pauli.label.replace("Y", "X")))


def without_signs(found):
    return found[0], 0


def last_bit_only(found):
    columns, later = [], 0
    for column in reversed(found[0]):
        columns.insert(0, column & ~later)
        later |= column
    return columns, found[1]


def property_of(change):
    return lambda right: property(lambda self: change(right.__get__(self, type(self))))


# The spec, what is patched, its replacement in terms of the right one, and a part of the verdict.
FAULTS = {
    "weights a thousandth too large": (
        GROUPS,
        *in_sums(lambda found: {"weights": scaled(found.weights, 1.001)}),
        "is not measured",
    ),
    "signs reversed": (WHOLE, *in_sums(lambda found: {"weights": scaled(found.weights, -1)}), "not measured"),
    "a term lost": (GROUPS, *in_sums(lambda found: {"weights": found.weights[:2]}), "is not measured"),
    "a constant shifted": (POINTERS, *in_sums(lambda found: {"offset": found.offset + 0.01}), "the constant"),
    "a range too narrow": (GROUPS, *in_sums(lambda found: {"high": found.high - 0.1}), "is clipped"),
    "the last gate of the state lost": (
        POINTERS,
        build,
        "preparation_of",
        after(lambda found: (found[0][:-1], found[1])),
        "state that is prepared",
    ),
    "X measured for Y": (WHOLE, build, "pauli_effect", y_as_x, "is not measured"),
    "a matrix transposed": (MATRIX, build, "marked", transposed, "the weight of 'Y1'"),
    "a plan for twice epsilon": (
        GROUPS,
        Problem,
        "useful_epsilon",
        property_of(lambda x: 2 * x),
        "epsilon is",
    ),
    "a group's signs lost": (PARITIES, readings, "_parities", after(without_signs), "not decoded as"),
    "a parity read from one bit": (PARITIES, readings, "_parities", after(last_bit_only), "not decoded as"),
    "a pointer's scale wrong": (
        POINTERS,
        CompactPointer,
        "scale",
        property_of(lambda scale: 1.05 * scale),
        "not decoded as",
    ),
    "disturbance not undone": (
        POINTERS,
        pointers,
        "certify",
        after(lambda found: replace(found, damping=np.ones_like(found.damping))),
        "not decoded as",
    ),
    "a whole sum coupled in part": (
        WHOLE,
        CoupledSum,
        "terms",
        after(lambda terms: scaled(terms, 0.8)),
        "not decoded as",
    ),
    "a calibration's answers wrong": (
        CALIBRATED,
        KnownStates,
        "values",
        after(lambda values: [0.9 * value for value in values]),
        "not decoded as",
    ),
    "weights written with four digits": (
        GROUPS,
        *in_each("observables", lambda entry: {"weights": [(e, round(w, 4)) for e, w in entry["weights"]]}),
        "is not measured",
    ),
    "names exchanged": (
        GROUPS,
        *in_each("observables", lambda entry: {"name": "Y0" if entry["name"] == "energy" else "energy"}),
        "is not measured",
    ),
    "a promise invented": (
        POINTERS,
        *in_each("observables", lambda _: {"variance": 0.5}),
        "does not promise",
    ),
    "half the shots written": (
        GROUPS,
        *in_each("programs", lambda entry: {"shots": entry["shots"] // 2}),
        "epsilon is",
    ),
    "delta doubled": (GROUPS, *in_manifest(lambda _: {"delta": 0.1}), "delta is"),
    "readout errors exchanged": (
        NOISY,
        *in_manifest(lambda _: {"readout_error": {"p01": 0.03, "p10": 0.01}}),
        "readout errors",
    ),
}
SPECS = list({id(spec): spec for spec, *_ in FAULTS.values()}.values())


@pytest.fixture
def spec_check(tmp_path, monkeypatch):
    """Without the round trip, which is slow and never reads the spec."""
    monkeypatch.setattr(round_trip, "run_file", lambda _: Check(round_trip.NAME, NOT_CHECKED, ""))

    def check(spec):
        qasmshadow.compile(spec, tmp_path / "program.ll", target="qir-looped")
        return qasmshadow.validate(tmp_path / "program.ll", spec=spec).checks[-1]

    return check


@pytest.mark.parametrize("spec", SPECS)
def test_the_specs_pass_without_a_fault(spec, spec_check):
    assert spec_check(spec).status == "passed"


@pytest.mark.parametrize("name", FAULTS)
def test_a_planted_fault_is_caught(name, spec_check, monkeypatch):
    spec, owner, attribute, wrong, reason = FAULTS[name]
    monkeypatch.setattr(owner, attribute, wrong(getattr(owner, attribute)))
    check = spec_check(spec)
    assert (check.name, check.status) == ("spec", "failed") and reason in check.reason, check.reason
