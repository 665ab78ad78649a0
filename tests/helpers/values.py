"""The true values that a spec stands for, as the compiler has understood it."""

import numpy as np

from qasmshadow.problem.build import build_problem
from qasmshadow.problem.one_copy import copy_state, exact_values
from qasmshadow.spec.load import load_spec


def problem_of(state, observables, **keys):
    return build_problem(load_spec({"state": state, "observables": observables, "epsilon": 0.1, **keys}))


def values_of(state, observables, **keys):
    return exact_values(problem_of(state, observables, **keys))


def values_in(path):
    return exact_values(build_problem(load_spec(path)))


def distance_from(state, vector):
    """Between the prepared state and a vector with qubit 0 on the left, at the best global phase."""
    made = copy_state(problem_of(state, ["Z0"]))
    return np.linalg.norm(made * np.exp(1j * np.angle(np.vdot(made, vector))) - vector)
