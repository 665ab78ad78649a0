"""Which `input`s of a circuit stay open, and under which names."""

import re
from collections.abc import Mapping, Sequence

from qasmshadow.formats.qasm.exports import given_name
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.ir.angles import OpenAngle, listed
from qasmshadow.support.text import excerpt

_ELEMENT = re.compile(r"(.+)\[(\d+)\]", re.DOTALL)
# How Qiskit writes an element of a vector.
_EXPORTED_ELEMENT = re.compile(r"_(.+)_(\d+)_")


class OpenInputs:
    """`asked` are the names in the spec, where that of a vector or an array stands for all its elements."""

    def __init__(self, asked: Sequence[str] = (), input_names: Mapping[str, str] | None = None) -> None:
        # For each name that was asked for, the parameters found for it.
        self._found: dict[str, list[str]] = {name: [] for name in asked}
        self._input_names = input_names or {}
        self._declared: list[str] = []
        self.is_wanted = bool(asked)
        self.guess: dict[str, float] = {}

    def angle_for(self, declared: str, value: object) -> OpenAngle | None:
        """What an input or an array's element stands for, if it stays open. `value` is the spec's guess."""
        name = self._input_names.get(declared) or given_name(declared, self._found) or declared
        exported = _EXPORTED_ELEMENT.fullmatch(name)
        if name not in self._found and exported and exported[1] in self._found:
            name = f"{exported[1]}[{exported[2]}]"
        self._declared.append(name)
        element = _ELEMENT.fullmatch(name)
        owners = [owner for owner in (name, element[1] if element else None) if owner in self._found]
        if not owners:
            return None
        if len(owners) > 1:
            raise Fault(f"the parameter {excerpt(name)} is named twice: alone, and with its whole vector.")
        self._found[owners[0] or name].append(name)
        if isinstance(value, int | float) and abs(value) <= 1e300:
            self.guess[name] = float(value)
        elif value is not None:
            raise Fault(f"the input {excerpt(name)} is {excerpt(value)}, and must be a finite number.")
        return OpenAngle.of(name)

    def parameters(self) -> tuple[str, ...]:
        """In the order in which they were asked for, once the whole circuit has been read."""
        parameters: list[str] = []
        for name, found in self._found.items():
            if not found:
                raise Fault(
                    f"the parameter {excerpt(name)} is no input of the circuit. "
                    f"It has: {listed(self._declared)}."
                )
            parameters += sorted(found, key=lambda element: (len(element), element))
        return tuple(parameters)
