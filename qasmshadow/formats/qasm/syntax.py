"""The parts of OpenQASM that a state preparation can use, as a tree."""

from __future__ import annotations

from dataclasses import dataclass, field


class Fault(Exception):
    """What is wrong with a circuit. The innermost statement that it passes through gives it a line."""

    def __init__(self, reason: str, line: int | None = None, position: int | None = None) -> None:
        super().__init__(reason)
        self.line = line
        # In the whole text, on that line.
        self.position = position


@dataclass(slots=True)
class Chain:
    """Operators applied from left to right. Kept flat, so that a long sum is not a deep tree."""

    first: Expression
    rest: list[tuple[str, Expression]]


@dataclass(slots=True)
class Apply:
    """A function, or a unary operator."""

    function: str
    arguments: list[Expression]


@dataclass(slots=True)
class Type:
    name: str
    size: Expression | None = None
    # Of an array's first dimension.
    length: Expression | None = None


@dataclass(slots=True)
class Cast:
    type: Type
    value: Expression


@dataclass(slots=True)
class Span:
    """`first:step:last`, with both ends included."""

    first: Expression | None
    step: Expression | None
    last: Expression | None


@dataclass(slots=True)
class Listed:
    items: list[Expression]


@dataclass(slots=True)
class Indexed:
    name: str
    indices: list[Expression | Span]


# A string is a name.
Expression = int | float | str | Chain | Apply | Cast | Listed | Indexed


@dataclass(slots=True)
class _Placed:
    # Where the statement starts in the text.
    position: int = field(default=0, kw_only=True, compare=False)


@dataclass(slots=True)
class GateCall(_Placed):
    name: str
    arguments: list[Expression]
    operands: list[Expression]
    modifiers: list[tuple[str, Expression | None]]


@dataclass(slots=True)
class GateDefinition(_Placed):
    name: str
    parameters: list[str]
    qubits: list[str]
    # None for an opaque gate.
    body: list[Line] | None


@dataclass(slots=True)
class Subroutine(_Placed):
    name: str
    parameters: list[tuple[Type, str]]
    body: list[Line]


@dataclass(slots=True)
class Declaration(_Placed):
    """Of qubits, of an alias (type "let"), or of a classical value."""

    type: Type
    name: str
    value: Expression | None = None
    is_input: bool = False


@dataclass(slots=True)
class Assignment(_Placed):
    target: str | Indexed
    value: Expression


@dataclass(slots=True)
class Measurement(_Placed):
    qubits: Expression
    target: str | Indexed | Declaration | None


@dataclass(slots=True)
class Reset(_Placed):
    qubits: Expression


@dataclass(slots=True)
class Idle(_Placed):
    """A barrier or a delay."""

    operands: list[Expression]


@dataclass(slots=True)
class For(_Placed):
    name: str
    type: Type | None
    values: Expression | Span
    body: list[Line]


@dataclass(slots=True)
class While(_Placed):
    condition: Expression
    body: list[Line]


@dataclass(slots=True)
class If(_Placed):
    condition: Expression
    body: list[Line]
    otherwise: list[Line]


@dataclass(slots=True)
class Pragma(_Placed):
    text: str


Statement = (
    GateCall
    | GateDefinition
    | Subroutine
    | Declaration
    | Assignment
    | Measurement
    | Reset
    | Idle
    | For
    | While
    | If
    | Pragma
)
# A statement and the number of the line on which it starts.
Line = tuple[int, Statement]
