"""A folded program means the same without its folds, and is then useless. So its gates are counted too."""

from collections import Counter

from qasmshadow.design.design import Design
from qasmshadow.design.measurement import Measurement
from qasmshadow.design.setting import Setting
from qasmshadow.formats.listing import MEASURE, steps_of
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.ir.index import Index
from qasmshadow.verify.program_file import ProgramFile


class FoldCounts:
    """Takes a set's files in their order, in which the first of each origin is not folded."""

    def __init__(self, design: Design) -> None:
        self._is_folded = any(setting.gate_repeats > 1 for setting in design.settings)
        self._unfolded: dict[Measurement, Counter[frozenset[Index]]] = {}

    def fault(self, setting: Setting, file: ProgramFile) -> Fault | None:
        """Unless each pair of qubits has the first program's two-qubit gates `gate_repeats` times."""
        if not self._is_folded:
            return None
        steps = (step for _, step in steps_of(file.listing.written()) if step.name != MEASURE)
        found = Counter(frozenset(step.operands) for step in steps if len(step.operands) == 2)
        unfolded = self._unfolded.setdefault(setting.built_from, found)
        due = Counter({pair: count * setting.gate_repeats for pair, count in unfolded.items()})
        if found == due:
            return None
        return Fault(
            f"it has {found.total():,} two-qubit gates, and extrapolation needs {due.total():,} on the same "
            f"qubits: {setting.gate_repeats} for each of the unfolded program's. Let no compiler change them."
        )
