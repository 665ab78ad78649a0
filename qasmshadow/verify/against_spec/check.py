"""The check `spec`. It starts from what `meaning` has proved of each text, and shows three things.

1. The data programs prepare the spec's state, and the manifest's sums of effects are the spec's operators.
2. The decoder turns the programs' outcomes into those sums.
3. The intervals assume no more than the spec grants, and meet its ε and δ.
"""

import math
from collections.abc import Iterator, Sequence

from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.ir.nodes import Circuit
from qasmshadow.ir.walk import support
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.problem.problem import Observable, Problem
from qasmshadow.spec.forms import MarkerCircuit, ObservableForm, Overlap, PauliSum, UserCircuit
from qasmshadow.spec.load import Spec
from qasmshadow.support.text import excerpt
from qasmshadow.support.units import counted
from qasmshadow.verify.against_spec.commutation import require_commuting
from qasmshadow.verify.against_spec.decoder import require_decoder
from qasmshadow.verify.against_spec.observables import matched_observables
from qasmshadow.verify.against_spec.operators import Copy
from qasmshadow.verify.against_spec.pauli_frame import members
from qasmshadow.verify.against_spec.states import excited_qubits, require_state
from qasmshadow.verify.against_spec.subject import Direct, Program, certified_errors, programs_of
from qasmshadow.verify.points import spec_at
from qasmshadow.verify.report import FAILED, PASSED, Check
from qasmshadow.verify.verdicts import Differs, NotProved

SPEC = "spec"


def check_spec(manifest: Manifest, spec: Spec, is_open: bool = False) -> Check:
    """For programs that have passed the check `meaning`. If they are open, `manifest` is bound at a point."""
    try:
        spec = spec_at(spec, manifest, is_open)
        programs = programs_of(manifest)
        copy, pairs = _require_problem(manifest.problem, programs, spec)
        _require_assumptions(manifest.problem, spec, pairs)
        _require_mitigations(manifest.design.mitigations, spec)
        for program in programs:
            for readout in program.readouts:
                if isinstance(readout, Direct) and len(readout.effects) > 1:
                    require_commuting(readout.effects, copy.ancillas)
        require_decoder(manifest, programs)
        _require_accuracy(manifest, spec, pairs)
    except NotProved as fault:
        return Check(SPEC, FAILED, f"not proved: {fault}")
    except Differs as fault:
        return Check(SPEC, FAILED, str(fault))
    within = f"{spec.epsilons[0]:g}" if len(set(spec.epsilons)) == 1 else "their epsilons"
    accuracy = f", to within {within} at delta {spec.delta:g}" if spec.epsilons else ""
    members = sum(family.size - 1 for family in spec.families if family.is_nonlinear)
    values = counted(len(spec.observables) - members, "observable")
    return Check(SPEC, PASSED, f"the outcomes decode to the spec's {values} on the spec's state{accuracy}.")


def _require_problem(
    claims: Problem, programs: Sequence[Program], spec: Spec
) -> tuple[Copy, list[tuple[int, int]]]:
    """Under some placement of the spec's qubits. If none serves, the likeliest one's fault is raised."""
    preparations = list(dict.fromkeys(program.preparation for program in programs if program.is_data))
    if not preparations:
        raise Differs("no program measures the spec's state: all are for calibration.")
    prepared = set().union(*map(support, preparations))
    faults: list[Fault] = []
    tried = []
    try:
        for places in _placements(claims, preparations[0], spec):
            if places in tried:
                continue
            tried.append(places)
            try:
                for preparation in preparations:
                    require_state(preparation, spec.state, places)
                copy = Copy(places, claims.qubits, prepared)
                return copy, matched_observables(claims, spec, copy)
            except (Differs, NotProved) as fault:
                faults.append(fault)
    except NotProved as fault:
        faults.append(fault)
    raise faults[0]


def _placements(claims: Problem, preparation: Circuit, spec: Spec) -> Iterator[list[int]]:
    """Guesses at the copy's qubit for each of the spec's. A copy keeps their order, and drops idle ones."""
    state, width = spec.state, claims.qubits
    every = set(range(state.qubits))

    def placement(kept: set[int], homes: Sequence[int]) -> list[int]:
        found = dict(zip(sorted(kept & every), homes, strict=False))
        return [found.get(qubit, width + qubit) for qubit in range(state.qubits)]

    named = [_named_qubits(form) for form in spec.observables]
    if isinstance(state, UserCircuit):
        yield placement(set(support(state.gates)).union(*named), range(width))
    yield placement(every, range(width))

    # The two wordings may touch different qubits to no effect. So pair only the qubits that matter.
    unmoved, needed = Copy(range(state.qubits), state.qubits, ()), excited_qubits(state)
    for form, qubits in zip(spec.observables, named, strict=True):
        terms = None if isinstance(form, Overlap) else unmoved.terms_of_form(form)
        needed |= qubits if terms is None else set()
        for (x, z), weight in (terms or {}).items():
            needed.update(members(x | z) if weight else ())
    used = excited_qubits(UserCircuit(width, preparation))
    for effect in claims.effects:
        used.update([effect.flag, *support(effect.marker)])
    yield placement(needed, sorted(used))


def _named_qubits(form: ObservableForm) -> set[int]:
    if isinstance(form, PauliSum):
        return {qubit for pauli, _ in form.terms for qubit, _ in pauli.factors}
    if isinstance(form, MarkerCircuit):
        return {form.flag, *support(form.gates)}
    if isinstance(form, Overlap) and isinstance(form.state, UserCircuit):
        return {form.qubits[qubit] for qubit in support(form.state.gates) or [0]}
    return set(form.qubits)


def _require_assumptions(claims: Problem, spec: Spec, pairs: Sequence[tuple[int, int]]) -> None:
    found, wanted = [
        (rates.p01, rates.p10) if rates else (0, 0) for rates in (claims.readout_error, spec.readout_error)
    ]
    if found != wanted:
        raise Differs(f"decoding takes the readout errors p01 and p10 as {found}, and the spec has {wanted}.")
    for asked, row in pairs:
        observable, promised = claims.observables[row], spec.variances[asked]
        if observable.variance is not None and (promised is None or promised > observable.variance):
            raise Differs(
                f"the interval of {excerpt(observable.name)} assumes a variance of at most "
                f"{observable.variance:g}, which the spec does not promise."
            )
        _require_range(observable, spec.observables[asked])


def _require_mitigations(found: Sequence[str], spec: Spec) -> None:
    """Which ones are used is a choice of how to measure. What follows a name is a claim about the state."""
    asked = [spec.mitigation] if isinstance(spec.mitigation, str) else spec.mitigation
    granted = {"".join(entry.split()) for entry in asked}
    for entry in found:
        if " " in entry and "".join(entry.split()) not in granted:
            raise Differs(f"decoding uses {excerpt(entry)}, which the spec does not state.")


def _require_range(observable: Observable, form: ObservableForm) -> None:
    """Estimates are clipped to it."""
    low = math.fsum([observable.offset, *(min(weight, 0) for _, weight in observable.weights)])
    high = math.fsum([observable.offset, *(max(weight, 0) for _, weight in observable.weights)])
    rounding = 1e-9 * (high - low) + 16 * math.ulp(max(-low, high))
    if isinstance(form, PauliSum):
        low, high = max(low, form.limits[0]), min(high, form.limits[1])
    if observable.low > low + rounding or observable.high < high - rounding:
        raise NotProved(
            f"{excerpt(observable.name)} is clipped to [{observable.low:g}, {observable.high:g}], and is "
            f"only known to lie in [{low:g}, {high:g}]."
        )


def _require_accuracy(manifest: Manifest, spec: Spec, pairs: list[tuple[int, int]]) -> None:
    claims = manifest.problem
    if claims.delta > spec.delta:
        raise Differs(
            f"the intervals may miss with a chance of {claims.delta:g}, and delta is {spec.delta:g}."
        )
    if spec.epsilon is None:
        return
    certified = certified_errors(manifest)
    for asked, row in pairs:
        observable, epsilon = claims.observables[row], spec.epsilons[asked]
        error = min(certified[row], observable.high - observable.low)
        if not error <= epsilon * (1 + 1e-9):
            raise Differs(
                f"with {counted(manifest.shots, 'shot')} the programs certify an error of {error:.4g} for "
                f"{excerpt(observable.name)}, and epsilon is {epsilon:g}. "
                "Compile with more shots or copies."
            )
