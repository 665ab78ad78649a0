"""Whether a QIR program records its output in the order, and under the labels, that `decode` relies on."""

from collections.abc import Mapping, Sequence

from qasmshadow.formats.output import Output
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.ir.index import Affine, Index, affine
from qasmshadow.support.text import excerpt


def recorded_values(output: Output) -> int:
    return len(output.fields) if output.records == "counts" else output.bits


class Records:
    def __init__(self, output: Output) -> None:
        self.started = False
        self._output = output
        self._total = recorded_values(output)
        self._done = 0

    def array(self, size: Index, label: str) -> None:
        if self.started:
            raise Fault("this is a second output array, where the manifest has one.")
        if size != self._total:
            raise Fault(f"the output array must hold {self._total:,} values.")
        _require_label(label, self._output.label)
        self.started = True

    def result(self, result: Index, label: str) -> None:
        position = self._next("bits")
        if result != position:
            shown = "a varying result" if isinstance(result, Affine) else f"result {result}"
            raise Fault(f"output {position} records {shown}, where the manifest has result {position}.")
        _require_label(label, f"r{position}")

    def integer(self, value: Index, label: str, readings: Mapping[Index, Sequence[str]]) -> None:
        position = self._next("counts")
        if value != affine(0, dict.fromkeys(readings.get(position, ()), 1)):
            raise Fault(f"output {position} is not the number of ones measured for effect {position}.")
        _require_label(label, f"r{position}")

    def finish(self) -> None:
        if self._done < self._total:
            raise Fault(f"{self._done:,} values are recorded, where the manifest has {self._total:,}.")

    def _next(self, kind: str) -> int:
        if not self.started:
            raise Fault("this record comes before the output array.")
        if kind != self._output.records or self._done == self._total:
            raise Fault(f"the manifest has {self._total:,} {self._output.records} as output, and no more.")
        self._done += 1
        return self._done - 1


def _require_label(found: str, wanted: str) -> None:
    if found != wanted:
        raise Fault(f"this record has the label {excerpt(found)}, where the manifest has {wanted!r}.")
