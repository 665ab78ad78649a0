"""Parsing OpenQASM 2 and 3, one statement at a time.

The reference parser reads only version 3, and a few hundred gates a second. This one reads both
versions, but only what a state preparation can use.
"""

import re
from collections.abc import Callable, Iterator

from qasmshadow.formats.qasm import syntax
from qasmshadow.formats.qasm.expression_parser import CLASSICAL_TYPES, ExpressionParser
from qasmshadow.formats.qasm.syntax import Fault, Line, Statement
from qasmshadow.formats.qasm.tokens import Tokens
from qasmshadow.support.text import excerpt

# Their gates are all built in.
_STANDARD_INCLUDES = ("stdgates.inc", "qelib1.inc", "hqslib1.inc", "hqslib1_dev.inc", "braket_gates.inc")
_MODIFIERS = ("ctrl", "negctrl", "inv", "pow")
_UNSUPPORTED = frozenset(
    ("break", "continue", "return", "end", "switch", "extern", "cal", "defcal", "defcalgrammar", "complex")
)
_ASSIGNMENT = re.compile(r"(\*\*|<<|>>|[-+*/%&|^])?=")


class Parser(ExpressionParser):
    def __init__(self, source: str) -> None:
        super().__init__(Tokens(source), version=3)
        if self.tokens.accept("OPENQASM"):
            if not re.fullmatch(r"[23](\.\d+)?", self.tokens.text):
                raise self.tokens.unexpected("the version 2.0 or 3.0")
            self.version = int(self.tokens.take()[0])
            self.tokens.expect(";")
        elif "qelib1.inc" in re.findall(r'^include\s*"(.*)"', source[:10_000], re.MULTILINE):
            self.version = 2
        self._keywords: dict[str, Callable[[str], Statement | None]] = {
            "include": self._include,
            "qreg": self._register,
            "creg": self._register,
            "gate": self._gate,
            "opaque": self._gate,
            "measure": self._measure,
            "reset": self._reset,
            "barrier": self._idle,
            "if": self._if,
        }
        # Version 2 is free to use these words as names.
        if self.version == 3:
            self._keywords |= {
                **dict.fromkeys(("qubit", "let", "array", *CLASSICAL_TYPES), self._declaration),
                **dict.fromkeys(("const", "input", "output"), self._qualified),
                **dict.fromkeys(("duration", "stretch"), self._timing),
                **dict.fromkeys(_UNSUPPORTED, self._unsupported),
                "def": self._subroutine,
                "delay": self._idle,
                "box": self._box,
                "for": self._for,
                "while": self._while,
            }

    def statements(self, end: str = "") -> Iterator[Line]:
        while self.tokens.kind and self.tokens.text != end:
            yield from self._line()

    def _line(self) -> list[Line]:
        line, position = self.tokens.line, self.tokens.position
        statement = self._statement()
        if statement is None:
            return []
        statement.position = position
        return [(line, statement)]

    def _statement(self) -> Statement | None:
        tokens = self.tokens
        if tokens.kind == "name":
            word = tokens.take()
            return self._keywords.get(word, self._call_or_assignment)(word)
        if tokens.kind == "pragma":
            return syntax.Pragma(tokens.take().partition("pragma")[2].strip())
        if tokens.text == "{":
            return syntax.If(1, self._body(), [])
        if tokens.text == "@":
            # An annotation runs to the end of its line, and does not change what a statement does.
            line = tokens.line
            while tokens.kind and tokens.line == line:
                tokens.take()
            return None
        if tokens.accept(";"):
            return None
        raise tokens.unexpected("an OpenQASM statement")

    def _body(self) -> list[Line]:
        if not self.tokens.accept("{"):
            return self.tokens.nested(self._line)
        body = self.tokens.nested(lambda: list(self.statements("}")))
        self.tokens.expect("}")
        return body

    def _call_or_assignment(self, word: str) -> Statement:
        tokens = self.tokens
        if tokens.text == "[" or _ASSIGNMENT.fullmatch(tokens.text):
            return self._assignment(self.indexed(word))
        modifiers = []
        arguments = self.arguments()
        while word in _MODIFIERS and len(arguments) < 2 and tokens.accept("@"):
            modifiers.append((word, arguments[0] if arguments else None))
            word, arguments = tokens.name(), self.arguments()
        return syntax.GateCall(word, arguments, tokens.separated(self.operand, ";"), modifiers)

    def _assignment(self, target: str | syntax.Indexed) -> Statement:
        if not _ASSIGNMENT.fullmatch(self.tokens.text):
            raise self.tokens.unexpected("'='")
        sign = self.tokens.take()[:-1]
        if self.tokens.accept("measure"):
            return syntax.Measurement(self._ended(self.operand()), target)
        value = self._ended(self.expression())
        return syntax.Assignment(target, syntax.Chain(target, [(sign, value)]) if sign else value)

    def _ended(self, value: syntax.Expression) -> syntax.Expression:
        self.tokens.expect(";")
        return value

    def _include(self, _: str) -> None:
        if self.tokens.kind != "string":
            raise self.tokens.unexpected("a file name in quotes")
        name = self.tokens.text[1:-1]
        if name.rpartition("/")[2] not in _STANDARD_INCLUDES:
            raise self.tokens.fault(
                f"cannot include {excerpt(name)}. Paste its definitions in place of this line."
            )
        self.tokens.take()
        self.tokens.expect(";")

    def _register(self, word: str) -> Statement:
        name, type_ = self.tokens.name(), self.sized("qubit" if word == "qreg" else "bit")
        self.tokens.expect(";")
        return syntax.Declaration(type_, name)

    def _qualified(self, word: str) -> Statement | None:
        type_name = self.tokens.name()
        if type_name in ("duration", "stretch"):
            self._skip_to(";")
            return None
        if type_name not in CLASSICAL_TYPES and type_name != "array":
            self._unsupported(type_name)
        return self._declaration(type_name, is_input=word == "input")

    def _type(self, word: str) -> syntax.Type:
        if word != "array":
            return self.sized(word)
        # An array takes its shape from its value, and gives its type to each element.
        self.tokens.expect("[")
        element = self.sized(self.tokens.name())
        self.tokens.expect(",")
        element.length = next(iter(self.tokens.separated(self.expression, "]")), None)
        return element

    def _declaration(self, word: str, *, is_input: bool = False) -> Statement:
        declaration = syntax.Declaration(self._type(word), self.tokens.name(), is_input=is_input)
        if word == "array" and not is_input and self.tokens.text != "=":
            raise self.tokens.unexpected("'=' and the array's values")
        if word != "qubit" and not is_input and self.tokens.accept("="):
            if self.tokens.accept("measure"):
                return syntax.Measurement(self._ended(self.operand()), declaration)
            declaration.value = self.expression()
        self.tokens.expect(";")
        return declaration

    def _gate(self, word: str) -> Statement:
        tokens = self.tokens
        name = tokens.name()
        parameters = tokens.separated(tokens.name, ")") if tokens.accept("(") else []
        if word == "opaque":
            return syntax.GateDefinition(name, parameters, tokens.separated(tokens.name, ";"), None)
        qubits = tokens.separated(tokens.name, "{")
        body = tokens.nested(lambda: list(self.statements("}")))
        tokens.expect("}")
        return syntax.GateDefinition(name, parameters, qubits, body)

    def _subroutine(self, _: str) -> Statement:
        tokens = self.tokens
        name = tokens.name()
        tokens.expect("(")
        parameters = tokens.separated(lambda: (self._type(tokens.name()), tokens.name()), ")")
        if tokens.text == "->":
            self._unsupported("a subroutine that returns a value")
        return syntax.Subroutine(name, parameters, self._body())

    def _measure(self, _: str) -> Statement:
        qubits = self.operand()
        target = self.operand() if self.tokens.accept("->") else None
        return syntax.Measurement(self._ended(qubits), target)

    def _reset(self, _: str) -> Statement:
        return syntax.Reset(self._ended(self.operand()))

    def _idle(self, _: str) -> Statement:
        if self.tokens.accept("["):
            self._skip_to("]")
        return syntax.Idle(self.tokens.separated(self.operand, ";"))

    def _timing(self, _: str) -> None:
        self._skip_to(";")

    def _skip_to(self, end: str) -> None:
        while self.tokens.kind and self.tokens.text not in (end, ";"):
            self.tokens.take()
        self.tokens.expect(end)

    def _box(self, _: str) -> Statement:
        if self.tokens.accept("["):
            self._skip_to("]")
        return syntax.If(1, self._body(), [])

    def _if(self, _: str) -> Statement:
        condition, body = self.enclosed("(", ")"), self._body()
        return syntax.If(condition, body, self._body() if self.tokens.accept("else") else [])

    def _while(self, _: str) -> Statement:
        return syntax.While(self.enclosed("(", ")"), self._body())

    def _for(self, _: str) -> Statement:
        tokens = self.tokens
        name = tokens.name()
        if tokens.text != "in":
            type_ = self.sized(name)
            name = tokens.name()
        else:
            type_ = None
        tokens.expect("in")
        if tokens.accept("["):
            values = self.index()
            tokens.expect("]")
        else:
            values = self.expression()
        return syntax.For(name, type_, values, self._body())

    def _unsupported(self, word: str) -> None:
        raise Fault(
            f"{excerpt(word)} cannot be used here. A circuit is made of gates, with loops and conditions "
            "that are known before it runs.",
            self.tokens.line,
        )
