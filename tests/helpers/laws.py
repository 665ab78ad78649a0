"""Small cases with exact joint laws, and the means to compile them."""

import json
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from qasmshadow.compiler.compile import compile_design
from qasmshadow.design.design import Design, Stored
from qasmshadow.design.method import Request
from qasmshadow.design.style import Style
from qasmshadow.formats.targets import TARGETS
from qasmshadow.methods.registry import find_method
from qasmshadow.problem.build import build_problem
from qasmshadow.simulators.goodness import law_p_value
from qasmshadow.spec.load import load_spec

RECORDED = json.loads((Path(__file__).parents[1] / "data" / "laws.json").read_text())["cases"]
# A right circuit fails one seeded test in ten thousand; the wrong ones in the tests fall far below.
SIGNIFICANCE = 1e-4


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    design: Design
    law: np.ndarray

    @property
    def problem(self):
        return self.design.problem

    @property
    def measurement(self):
        return self.design.settings[0].measurement

    def with_problem(self, **changes):
        return replace(self, design=replace(self.design, problem=replace(self.problem, **changes)))

    def compile(self, target="qasm3", layout=None, pointer_batch=1, **style):
        row = TARGETS[target] if isinstance(target, str) else target
        return compile_design(self.design, row, layout, Style(pointer_batch=pointer_batch, **style))

    def explains(self, outcomes):
        return law_p_value(outcomes, self.law) > SIGNIFICANCE

    def __repr__(self):
        return self.name


def planned(problem, algorithm="compact", copies=None, shots=None, **options):
    return find_method(algorithm).plan(problem, Request(copies, shots).with_options(**options))


def sized(problem, algorithm, copies, pointers):
    """`pointers` has the sizes of each effect's pointer."""
    return find_method(algorithm).restore(problem, Stored(copies, tuple(pointers)))


def law_of(design):
    return design.settings[0].measurement.exact_distribution()


def computed_case(name, spec, algorithm, copies, pointers):
    """A case whose law is our own computation."""
    problem = build_problem(load_spec({**spec, "epsilon": 1}))
    design = sized(problem, algorithm, copies, pointers)
    return Case(name, design, law_of(design))


@cache
def recorded_cases():
    """The cases of laws.json, with the laws that the file states."""
    cases = []
    for number, record in enumerate(RECORDED):
        spec = record["spec"]
        problem = build_problem(load_spec(spec))
        design = planned(problem, spec["algorithm"], copies=spec["copies"], pointer=spec["pointer"])
        law = np.zeros((design.pointers[0].outcomes,) * len(problem.effects))
        for key, probability in record["law"].items():
            law[tuple(map(int, key.split(",")))] = probability
        cases.append(Case(f"{spec['algorithm']}{number % 2}", design, law))
    return cases


@cache
def unequal_cases():
    """One case for each algorithm, in which every effect has a pointer of its own size."""
    spec = {key: RECORDED[0]["spec"][key] for key in ("state", "observables")}
    compact = [(2, 1, 0.8), (3, 2, 1.7), (1, 1, 0.45)]
    pointers = {
        "rotation": (2, [{"qubits": k} for k in (3, 1, 2)]),
        "counter": (2, [{"qubits": b, "width": p} for b, p in [(2, 1), (3, 2), (2, 3)]]),
        "compact": (2, [{"qubits": b, "width": p, "step": step} for b, p, step in compact]),
        "naive": (4, [{"copies": n} for n in (2, 1, 1)]),
    }
    return [computed_case(f"unequal-{name}", spec, name, *sizes) for name, sizes in pointers.items()]
