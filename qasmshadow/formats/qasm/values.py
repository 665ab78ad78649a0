"""Names and classical values, all of which must be known before the circuit runs."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from qasmshadow.formats.qasm.syntax import Apply, Cast, Chain, Expression, Fault, Indexed, Listed, Span, Type
from qasmshadow.ir.angles import OpenAngle, as_angle, is_open, listed
from qasmshadow.support.limits import MAX_QUBITS, MAX_WORK
from qasmshadow.support.text import excerpt

_MAX_BITS = max(1024, MAX_QUBITS)
_CONSTANTS = {
    **dict.fromkeys(("pi", "π"), math.pi),
    **dict.fromkeys(("tau", "τ"), math.tau),
    **dict.fromkeys(("euler", "ℇ"), math.e),
    "true": True,
    "false": False,
}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "exp", "sqrt", "asin", "acos", "atan")},
    **{f"arc{name}": getattr(math, f"a{name}") for name in ("sin", "cos", "tan")},
    **dict.fromkeys(("ln", "log"), math.log),
    "floor": lambda value: float(math.floor(value)),
    "ceiling": lambda value: float(math.ceil(value)),
    "abs": abs,
    "popcount": int.bit_count,
    "-": operator.neg,
    "+": operator.pos,
    "!": operator.not_,
}
_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "%": lambda left, right: abs(left) % abs(right) * (-1 if left < 0 else 1),
    "**": operator.pow,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<<": operator.lshift,
    ">>": operator.rshift,
    "&&": lambda left, right: bool(left and right),
    "||": lambda left, right: bool(left or right),
}


@dataclass(frozen=True, slots=True)
class Qubits:
    numbers: Sequence[int]
    # A register is broadcast over, even if it holds one qubit; a single qubit is repeated.
    is_register: bool = False


@dataclass(slots=True)
class Variable:
    # A number, a list of values, or qubits. None until it is set, and a Fault if reading it is one.
    value: Any
    type: str = "float"
    size: int | None = None
    measured_at: int | None = None


@dataclass(slots=True)
class Scope:
    parent: Scope | None = None
    variables: dict[str, Variable] = field(default_factory=dict)

    def declare(self, name: str, variable: Variable) -> None:
        if name in self.variables:
            raise Fault(f"{excerpt(name)} is declared twice. Rename one of the two.")
        self.variables[name] = variable

    def find(self, name: str) -> Variable:
        scope: Scope | None = self
        while scope is not None:
            if name in scope.variables:
                return scope.variables[name]
            scope = scope.parent
        if name in _CONSTANTS:
            return Variable(_CONSTANTS[name])
        if name.startswith("$") and len(name) < 20:
            return Variable(Qubits((int(name[1:]),)), "physical")
        raise Fault(f"{excerpt(name)} is not declared. Declare it before this line, or correct the name.")


class Evaluator:
    def __init__(self, version: int, note: Callable[[str], None]) -> None:
        self._version = version
        self._note = note
        self._work = 0
        self.physical_qubits: set[int] = set()

    def spend(self, work: int) -> None:
        self.foresee(work)
        self._work += work

    def foresee(self, work: int) -> None:
        if self._work + work > MAX_WORK:
            raise Fault(
                f"with its loops and definitions expanded, the circuit passes the limit of {MAX_WORK:,} "
                "operations. Use a shorter one."
            )

    def value(self, expression: Expression, scope: Scope) -> Any:
        if isinstance(expression, int | float):
            return expression
        if isinstance(expression, str):
            return self._known(expression, scope).value
        if isinstance(expression, Indexed):
            variable = self._known(expression.name, scope)
            value = _bits_of(variable)
            for index in expression.indices:
                value = self._select(value, index, expression.name, scope)
            return (
                _packed(value) if isinstance(value, list) and not isinstance(variable.value, list) else value
            )
        if isinstance(expression, Chain):
            self.spend(len(expression.rest) // 2)
            value = self.value(expression.first, scope)
            for sign, operand in expression.rest:
                value = self._operate(sign, value, self.value(operand, scope))
            return value
        if isinstance(expression, Cast):
            return self.variable(expression.type, self.value(expression.value, scope), scope).value
        if isinstance(expression, Listed):
            self.spend(len(expression.items))
            return [self.value(item, scope) for item in expression.items]
        return self._apply(expression, scope)

    def real(self, expression: Expression, scope: Scope) -> float:
        return _real(self.value(expression, scope))

    def angle(self, expression: Expression, scope: Scope) -> float:
        """A real number that may depend on open parameters."""
        return _angle(self.value(expression, scope))

    def integer(self, expression: Expression, scope: Scope) -> int:
        value = self.value(expression, scope)
        if not isinstance(value, int) and not _real(value).is_integer():
            raise Fault(f"expected a whole number, found {value}.")
        return int(value)

    def qubits(self, expression: Expression, scope: Scope) -> Qubits:
        value = self.value(expression, scope)
        if not isinstance(value, Qubits):
            raise Fault(f"expected qubits, found the value {excerpt(value)}.")
        return value

    def size(self, type_: Type, scope: Scope) -> int | None:
        size = None if type_.size is None else self.integer(type_.size, scope)
        if size is not None and size > MAX_QUBITS:
            raise Fault(f"a {type_.name} register is larger than the limit of {MAX_QUBITS:,}.")
        if size is not None and size < (type_.name not in ("qubit", "bit")):
            raise Fault(f"a {type_.name} register cannot have the size {size}.")
        return size

    def variable(self, type_: Type, value: Any, scope: Scope) -> Variable:
        variable = Variable(None, type_.name, self.size(type_, scope))
        variable.value = None if value is None else self.converted(value, variable)
        return variable

    def converted(self, value: Any, to: Variable) -> Any:
        if isinstance(value, list):
            self.spend(len(value))
            if any(isinstance(item, list) for item in value):
                raise Fault("arrays of more than one dimension cannot be used here. Use flat ones.")
            return [self.converted(item, to) for item in value]
        if to.type == "float":
            return _angle(value)
        if to.type == "angle" and is_open(value):
            self._note("an open angle is treated as a float: it is neither rounded nor taken modulo 2π.")
            return value
        if to.type == "angle":
            turned = _real(value) % math.tau
            unit = math.tau / 2**to.size if to.size and to.size < 53 else 0
            return round(turned / unit) * unit % math.tau if unit else turned
        whole = value if isinstance(value, int) else int(_real(value))
        if to.type == "bool" or (to.type == "bit" and to.size is None):
            return bool(value)
        if to.size is None:
            return int(whole)
        lowest = -(1 << to.size - 1) if to.type == "int" else 0
        return (whole - lowest) % (1 << to.size) + lowest

    def span(self, span: Span, scope: Scope, size: int | None = None) -> range:
        """The numbers of a range. In a register of `size`, ends may be left out or counted from the back."""
        step = 1 if span.step is None else self.integer(span.step, scope)
        if step == 0:
            raise Fault("a range cannot have the step 0. It is written first:step:last.")
        ends = []
        for end, is_low in ((span.first, step > 0), (span.last, step < 0)):
            if end is not None:
                number = self.integer(end, scope)
                ends.append(number + size if size is not None and number < 0 else number)
            elif size is not None:
                ends.append(0 if is_low else size - 1)
            else:
                raise Fault("a loop's range needs both of its ends.")
        return range(ends[0], ends[1] + (1 if step > 0 else -1), step)

    def positions(self, index: Expression | Span, size: int, name: str, scope: Scope) -> int | list[int]:
        if isinstance(index, Span):
            chosen = self.span(index, scope, size)
            if not chosen:
                raise Fault(f"this range of {name} is empty. It is written first:step:last, ends included.")
            for end in (chosen[0], chosen[-1]):
                _position(end - size if end < 0 else end, size, name)
            self.spend(len(chosen) // 8)
            return list(chosen)
        if isinstance(index, Listed):
            self.spend(len(index.items))
            return [_position(self.integer(item, scope), size, name) for item in index.items]
        return _position(self.integer(index, scope), size, name)

    def _select(self, value: Any, index: Expression | Span, name: str, scope: Scope) -> Any:
        items = value.numbers if isinstance(value, Qubits) and value.is_register else value
        if not isinstance(items, Sequence):
            raise Fault(f"{excerpt(name)} is not a register or an array, and takes no further index.")
        chosen = self.positions(index, len(items), name, scope)
        if isinstance(chosen, int):
            return Qubits((items[chosen],)) if isinstance(value, Qubits) else items[chosen]
        picked = [items[position] for position in chosen]
        return Qubits(picked, is_register=True) if isinstance(value, Qubits) else picked

    def _known(self, name: str, scope: Scope) -> Variable:
        variable = scope.find(name)
        if variable.measured_at is not None:
            raise Fault(
                f"this depends on {excerpt(name)}, which is measured on line {variable.measured_at}. "
                "Feedback is not a state preparation: use a controlled gate, and measure last."
            )
        if isinstance(variable.value, Fault):
            raise variable.value
        if variable.value is None:
            raise Fault(f"{excerpt(name)} has no value yet. Give it one where it is declared.")
        if variable.type == "physical":
            self.physical_qubits.update(variable.value.numbers)
        return variable

    def _apply(self, call: Apply, scope: Scope) -> Any:
        self.spend(len(call.arguments) // 2)
        arguments = [self.value(argument, scope) for argument in call.arguments]
        if call.function in ("pow", "mod") and len(arguments) == 2:
            return self._operate("**" if call.function == "pow" else "%", *arguments)
        if call.function not in _FUNCTIONS or len(arguments) != 1:
            known = ", ".join(name for name in _FUNCTIONS if name.isalpha())
            raise Fault(f"cannot evaluate {excerpt(call.function)} here. Functions of one number: {known}.")
        if is_open(arguments[0]) and call.function not in ("+", "-"):
            raise not_affine(arguments[0], f"{call.function}(…)")
        try:
            return _FUNCTIONS[call.function](arguments[0])
        except (ArithmeticError, ValueError, TypeError):
            raise Fault(f"{call.function}({_shown(arguments[0])}) has no finite real value.") from None

    def _operate(self, sign: str, left: Any, right: Any) -> Any:
        if sign == "++" and isinstance(left, Qubits) and isinstance(right, Qubits):
            self.spend(len(left.numbers) + len(right.numbers))
            return Qubits([*left.numbers, *right.numbers], is_register=True)
        if sign == "++" or not isinstance(left, int | float) or not isinstance(right, int | float):
            raise Fault(f"{sign} cannot join {_shown(left)} and {_shown(right)}.")
        if is_open(left) or is_open(right):
            return _affine(sign, left, right)
        try:
            result = self._arithmetic(sign, left, right)
            if result.bit_length() <= _MAX_BITS if isinstance(result, int) else math.isfinite(result):
                return result
        except (ArithmeticError, ValueError, TypeError):
            pass
        hint = " In OpenQASM 3, a power is written **." if sign == "^" else ""
        raise Fault(f"{_shown(left)} {sign} {_shown(right)} has no finite real value.{hint}")

    def _arithmetic(self, sign: str, left: Any, right: Any) -> Any:
        if self._version == 3 and isinstance(left, int) and isinstance(right, int):
            if sign == "/":
                quotient = abs(left) // abs(right) * (-1 if (left < 0) != (right < 0) else 1)
                if quotient * right != left:
                    self._note(
                        "OpenQASM 3 divides integers without remainder: 1/2 is 0. For 0.5, write 1.0/2."
                    )
                return quotient
            if sign == "^":
                self._note("in OpenQASM 3, ^ is exclusive or. For a power, write **.")
        if sign in ("**", "<<") and right > _MAX_BITS // max(1, int(abs(left)).bit_length() - 1):
            # Floats overflow at once, where integers would first fill the memory.
            left = float(left)
        return _OPERATORS[sign](left, right)


def not_affine(value: OpenAngle, use: str) -> Fault:
    return Fault(
        f"{use} depends on the open {listed([name for name, _ in value.terms])}. Open parameters can only "
        "be added, and multiplied or divided by numbers, in a gate's angle. Make the whole expression an "
        "input of its own and compute its value when you bind, or give the parameter a fixed value."
    )


def _affine(sign: str, left: Any, right: Any) -> float:
    is_scaling = (sign == "*" and not is_open(left)) or (sign in ("*", "/") and not is_open(right))
    if sign not in ("+", "-") and not is_scaling:
        raise not_affine(right if is_open(right) else left, f"this use of {sign}")
    if sign == "/" and right == 0:
        raise Fault("this divides by zero.")
    result = _OPERATORS[sign](_angle(left), _angle(right))
    if not result.is_finite:
        raise Fault(f"this use of {sign} has no finite real value.")
    return result if result.terms else float(result)


def _real(value: Any) -> float:
    if is_open(value):
        raise not_affine(value, "this number")
    return float(_angle(value))


def _angle(value: Any) -> float:
    if isinstance(value, int | float) and abs(value) <= 1e308:
        return as_angle(value)
    raise Fault(f"expected a finite number, found {_shown(value)}.")


def _shown(value: Any) -> str:
    return "qubits" if isinstance(value, Qubits) else excerpt(value, 30)


def _position(index: int, size: int, name: str) -> int:
    if not -size <= index < size:
        raise Fault(f"{name} has no index {_shown(index)}: its size is {size}, and indices start at 0.")
    return index % size


class _Bits(Sequence[Any]):
    """An integer's bits, least significant first."""

    def __init__(self, value: int, size: int) -> None:
        self._value, self._size = value, size

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, position: Any) -> Any:
        return self._value >> position & 1


def _bits_of(variable: Variable) -> Any:
    if isinstance(variable.value, int) and variable.size is not None:
        return _Bits(variable.value, variable.size)
    return variable.value


def _packed(bits: list[int]) -> int:
    return sum(bit << position for position, bit in enumerate(bits))
