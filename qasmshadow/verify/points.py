"""Checking open programs at points. Their readers see to it that every angle is affine in the parameters.

What a program does is then analytic in them. If it differs from the manifest anywhere, it differs at almost
every point, and so at a random one.
"""

import math
import random
from dataclasses import replace

from qasmshadow.ir.angles import Point, listed
from qasmshadow.ir.binding import Binder
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.spec.forms import UserCircuit
from qasmshadow.spec.load import Spec
from qasmshadow.verify.verdicts import Differs

POINTS = 2
BASIS = (
    f"Every open angle is affine in the parameters, and this was checked at {POINTS} seeded random points."
)


def random_points(parameters: tuple[str, ...], seed: bytes) -> list[Point]:
    """Values between −2π and 2π."""
    rng = random.Random(seed)
    points: list[Point] = []
    for _ in range(POINTS):
        points.append({name: rng.uniform(-math.tau, math.tau) for name in parameters})
    return points


def spec_at(spec: Spec, manifest: Manifest, is_open: bool) -> Spec:
    """The spec at the point of a bound manifest. `is_open` says whether the programs' text is."""
    ours = manifest.design.problem.parameters
    if (spec.parameters or is_open) and set(spec.parameters) != set(ours):
        raise Differs(
            f"the spec's open parameters are {listed(spec.parameters)}, and the programs' are {listed(ours)}."
        )
    if not isinstance(spec.state, UserCircuit) or not spec.parameters or manifest.inputs is None:
        return spec
    (gates,) = Binder([spec.state.gates]).at(manifest.inputs)
    return replace(spec, state=replace(spec.state, gates=gates, parameters=(), guess=None), parameters=())
