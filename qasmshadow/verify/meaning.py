"""Checks 2 and 3: whether a file has the law that its manifest describes, and whether the manifest holds."""

from collections.abc import Iterator

import numpy as np

from qasmshadow.formats.listing import MEASURE, Body, Step, operations_in, steps_of
from qasmshadow.formats.output import program_id_in
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.ir.index import offset_of
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.verify import exact_law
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
# Of the total variation between two laws.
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
        distance = _require_exact_law(file, expected, bits, _as_far_as_known(fault, file, expected))
        return (
            f"the exact law of its outcomes is the manifest's, to within {distance:.0e}.",
            "they are part of that law.",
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
    faults: list[Fault] = []
    for body in _forms(file):
        try:
            return prove_by_pieces(body, expected, bits, file.last_line)
        except (Differs, NotProved) as fault:
            faults.append(fault)
            if isinstance(fault, Differs | Unrecognised) and file.listing.steps > _MAX_RETRIED:
                break
    raise next((fault for fault in reversed(faults) if isinstance(fault, Differs)), faults[-1])


def _as_far_as_known(fault: Fault, file: ProgramFile, expected: Expected) -> Fault:
    """A router's swaps merge with couplings by quarter turns, so that right files may seem to differ too."""
    if file.part.target.wiring and (expected.has_clifford_couplings or expected.total):
        return NotProved(
            f"routing merges quarter turns, as of counter or log-memory, with swaps. As read here, {fault}",
            fault.line,
        )
    return fault


def _forms(file: ProgramFile) -> Iterator[Body]:
    """Ways to fold the same steps, the quickest to follow first."""
    listing = file.listing
    yield (first := listing.rolled())
    if len(first) < len(listing):
        if (second := listing.rolled(from_resets=False)) != first:
            yield second
        if len(listing) <= _MAX_UNROLLED:
            yield listing.written()


def _require_exact_law(file: ProgramFile, expected: Expected, bits: BitMap, fault: Fault) -> float:
    """For a file that the pieces do not prove. Returns the tolerance that it has met."""
    measurement, steps = file.part.measurement, file.listing.steps
    if not measurement.has_small_law or steps > exact_law.MAX_STEPS:
        raise fault
    law = exact_law.exact_law([step for _, step in steps_of(file.listing.written())], bits)
    if law is None:
        raise fault
    # A coupling that is lost may show only at second order, so the weakest one sets the scale.
    rounding = 1e-14 + 2e-16 * steps
    tolerance = max(rounding, min(_LAW_TOLERANCE, 1e-3 * expected.smallest_weight**2))
    distance = float(np.abs(law - measurement.exact_law()).sum() / 2)
    if distance > tolerance and isinstance(fault, NotProved):
        raise Differs(
            f"its outcomes' law is at a distance of {distance:.2g} from the manifest's: {fault}", fault.line
        )
    if distance > tolerance or rounding > 0.1 * expected.smallest_weight**2:
        raise fault
    return tolerance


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
