"""Checks 2 and 3: whether a file has its manifest's distribution, and whether the manifest holds."""

import math
from collections.abc import Iterator

import numpy as np

from qasmshadow.design.direct import DirectMeasurement
from qasmshadow.formats.listing import MEASURE, Body, Step, operations_in, steps_of
from qasmshadow.formats.output import program_id_in
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.ir.index import offset_of
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.methods.pointers.measurement import WeakMeasurement
from qasmshadow.verify import exact_law, single_copy
from qasmshadow.verify.adders.proof import prove_adders
from qasmshadow.verify.bit_map import BitMap
from qasmshadow.verify.expected import Expected
from qasmshadow.verify.pieces import prove_by_pieces
from qasmshadow.verify.program_file import ProgramFile
from qasmshadow.verify.report import NOT_CHECKED, PASSED, Check, failure
from qasmshadow.verify.verdicts import Differs, DiffersInCouplings, NotProved, Unrecognised

MEANING = "meaning"
COUPLINGS = "couplings"
# A flat file whose loops are of no help is followed entry by entry, up to this many.
_MAX_UNROLLED = 1_500_000
_MAX_RETRIED = 150_000
# Of the total variation between two distributions.
_LAW_TOLERANCE = 1e-10


def check_meaning(file: ProgramFile) -> tuple[Check, Check]:
    """The checks `meaning` and `couplings`. The second is the part of the first that concerns one copy."""
    try:
        meaning, couplings = _proof(file)
    except Fault as fault:
        if isinstance(fault, NotProved):
            fault = Fault(f"not proved: {fault}", fault.line)
        disassembled = file.source.disassembly is not None
        if isinstance(fault, DiffersInCouplings):
            return failure(MEANING, fault, disassembled), failure(COUPLINGS, fault, disassembled)
        unchecked = Check(COUPLINGS, NOT_CHECKED, "the file is not shown to be the manifest's program.")
        return failure(MEANING, fault, disassembled), unchecked
    return Check(MEANING, PASSED, meaning), Check(COUPLINGS, PASSED, couplings)


def certificate_fault(manifest: Manifest) -> Fault | None:
    """The certificate is computed again. The manifest may state a larger error, but no smaller one."""
    stated, design = manifest.certified_epsilon, manifest.design
    if stated is None or stated >= (due := design.certified_epsilon or np.inf) or stated >= design.error():
        return None
    certified = f"only {due:g}" if due < np.inf else "no error below the observables' range"
    return Fault(f"the manifest gives certified_epsilon as {stated:g}, and its sizes certify {certified}.")


def _proof(file: ProgramFile) -> tuple[str, str]:
    part, measurement = file.part, file.part.measurement
    _require_own_id(file)
    if file.fault:
        raise file.fault
    expected, bits = (
        Expected.of(measurement, part.layout),
        BitMap(measurement.fields, part.records == "counts"),
    )
    expected.require_markers()
    _require_listed_qubits(file, bits)
    fields, copies = len(measurement.fields), measurement.copies
    try:
        _prove(file, expected, bits)
    except (Differs, NotProved) as fault:
        distance = _by_cancellation(file, bits)
        if distance is not None:
            return (
                f"its {file.listing.steps:,} operations cancel against the manifest's preparation and "
                f"measurement, to within {distance:.0e}.",
                f"there are none; each of the {fields:,} effects is measured on the manifest's state.",
            )
        distance = _by_simulation(file, expected, bits, fault)
        return (
            f"the exact distribution of its outcomes is the manifest's, to within {distance:.0e}.",
            "they are part of that distribution.",
        )
    if not expected.pointers:
        return (
            f"its {file.listing.steps:,} operations measure {copies:,} copies as the manifest says.",
            f"there are none; each of the {fields:,} effects is measured on the manifest's state.",
        )
    return (
        f"its {file.listing.steps:,} operations start {fields:,} pointers, couple {copies:,} copies "
        "to them and read them into the right bits, as the manifest says.",
        "every copy is prepared as the manifest says, and turned by exp(−iφM) for each effect in turn.",
    )


def _prove(file: ProgramFile, expected: Expected, bits: BitMap) -> None:
    """A difference is final in a long file. A short one may yet be proved when folded otherwise."""
    measurement = file.part.measurement
    if file.part.coupling == "adder" and isinstance(measurement, WeakMeasurement):
        return prove_adders(file.listing.rolled(), measurement, expected, bits, file.last_line)
    faults: list[Fault] = []
    for body in _forms(file):
        try:
            return prove_by_pieces(body, expected, bits, file.last_line)
        except (Differs, NotProved) as fault:
            faults.append(fault)
            if isinstance(fault, Differs | Unrecognised) and file.listing.steps > _MAX_RETRIED:
                break
    raise next((fault for fault in reversed(faults) if isinstance(fault, Differs)), faults[-1])


def _forms(file: ProgramFile) -> Iterator[Body]:
    """Ways to fold the same steps, the quickest to follow first."""
    listing = file.listing
    yield (first := listing.rolled())
    if len(first) < len(listing):
        if (second := listing.rolled(from_resets=False)) != first:
            yield second
        if len(listing) <= _MAX_UNROLLED:
            yield listing.written()


def _by_cancellation(file: ProgramFile, bits: BitMap) -> float | None:
    """A bound on the distance between the distributions, if this proves a file of a single copy."""
    measurement = file.part.measurement
    if not isinstance(measurement, DirectMeasurement) or measurement.copies > 1:
        return None
    if file.listing.steps > single_copy.MAX_STEPS:
        return None
    steps = [step for _, step in steps_of(file.listing.written())]
    return single_copy.distance_bound(steps, measurement, bits)


def _by_simulation(file: ProgramFile, expected: Expected, bits: BitMap, fault: Fault) -> float:
    """For a file with a `fault` in its pieces. Returns the tolerance that its exact distribution has met.

    The pieces of a right file may look wrong, so only an outcome with another probability shows it to differ.
    """
    measurement = file.part.measurement
    if not measurement.has_small_distribution or file.listing.steps > exact_law.MAX_STEPS:
        raise _not_proved(fault)
    steps = [step for _, step in steps_of(file.listing.written())]
    found = exact_law.exact_law(steps, bits)
    if found is None:
        raise _not_proved(fault)
    wanted = measurement.exact_distribution()
    distance = float(np.abs(found - wanted).sum() / 2)
    rounding = 1e-14 + sum(map(_rounding_of, steps))
    # A coupling that is lost may show only at second order, so the weakest one sets the scale.
    tolerance = max(rounding, min(_LAW_TOLERANCE, 1e-3 * expected.smallest_weight**2))
    if distance > tolerance:
        outcome = np.unravel_index(np.abs(found - wanted).argmax(), found.shape)
        kind = DiffersInCouplings if isinstance(fault, DiffersInCouplings) else Differs
        raise kind(
            f"{fault} The file differs: the outcome ({', '.join(map(str, outcome))}) has the probability "
            f"{found[outcome]:.12g}, where the manifest has {wanted[outcome]:.12g}.",
            fault.line,
        )
    if rounding > 0.1 * expected.smallest_weight**2:
        raise _not_proved(fault)
    return tolerance


def _not_proved(fault: Fault) -> Fault:
    """What the pieces have met, as a hint and no more."""
    if isinstance(fault, NotProved):
        return fault
    kind = DiffersInCouplings if isinstance(fault, DiffersInCouplings) else Fault
    return kind(f"not proved: as read here, {fault}", fault.line)


def _rounding_of(step: Step) -> float:
    """How far rounding can move a probability. Cirq prints an angle as π times a number of ten decimals."""
    in_last_decimals = (step.angle or 0.0) / math.pi * 1e10
    is_rounded = abs(math.remainder(in_last_decimals, 1)) < 1e-5 < abs(math.remainder(in_last_decimals, 1000))
    return 2e-16 + is_rounded * math.pi * 0.25e-10


def _require_own_id(file: ProgramFile) -> None:
    """`decode` goes by the id in the header, if there still is one."""
    if file.stated_id not in (None, file.part.program_id):
        lines = file.source.head.decode("ascii", "replace").split("\n")
        raise Differs(
            f"this is the program {file.stated_id}, and the manifest describes {file.part.program_id}.",
            next(number for number, text in enumerate(lines, 1) if program_id_in(text)),
        )


def _require_listed_qubits(file: ProgramFile, bits: BitMap) -> None:
    """Braket lists its results by qubit, so there the manifest also says which qubit gives each bit."""
    part = file.part
    if (
        part.target.name != "braket"
        or file.suits_qiskit
        or not (part.bits_follow_qubits or part.measured_qubits)
    ):
        return
    listed = dict(enumerate(part.measured_qubits or ()))
    for line, node in operations_in(file.listing.written() if listed else file.listing.rolled()):
        if isinstance(node, Step) and node.name == MEASURE:
            qubit, bit = node.operands
            if bits.is_data(bit) and qubit != (listed.get(offset_of(bit)) if listed else bit):
                raise Differs(
                    "Braket lists results by qubit, and the manifest has another for this bit.", line
                )
