"""What a form of results is. A new one is a file with a `Form`, listed in `read.FORMS`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Output
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

# The one bit register of our programs.
REGISTER = "c"


@dataclass(frozen=True)
class Reading:
    """Whose results are read, where they stand, and what the user has said about them."""

    output: Output
    place: str
    # The end at which bit 0 stands. Forms that fix their own order do not look at it.
    first_bit: str | None = None
    # The shots behind probabilities.
    shots: int | None = None

    def fault(self, text: str) -> InputError:
        """The error for something wrong with these results."""
        return InputError(f"{self.place}: {text}")

    def register(self, registers: Mapping[str, Any]) -> Any:
        """The program's bit register among those of a result. A lone one may have been renamed."""
        if REGISTER in registers:
            return registers[REGISTER]
        if len(registers) != 1:
            raise self.fault(
                f"it has the registers {excerpt(list(registers))}, and this program has one, {REGISTER}. "
                "Give the results of this program."
            )
        return next(iter(registers.values()))


@dataclass(frozen=True)
class Form:
    """A reader for parsed JSON, text or a library's objects. It never imports that library.

    Its functions may index freely: a missing key or a wrong type is reported as a damaged result.
    """

    # As `--format` takes it, and as messages describe it.
    name: str
    title: str
    recognises: Callable[[Any], bool]
    read: Callable[[Any, Reading], Outcomes]
    # One part for each circuit that the result holds, as `read` takes them.
    split: Callable[[Any], Sequence[Any]] = lambda result: [result]
    # Where this source puts bit 0 in bare bit strings.
    first_bit: str | None = None
    # Whether, once it is named, it also reads what no form can be told from.
    reads_bare: bool = False


def is_a(value: object, package: str, *names: str) -> bool:
    """`isinstance` for the classes of a package that need not be installed.

    >>> from collections import Counter
    >>> is_a(Counter(), "collections", "Counter"), is_a({}, "collections", "Counter")
    (True, False)
    """
    return any(
        kind.__name__ in names and kind.__module__.partition(".")[0] == package
        for kind in type(value).__mro__
    )


def has(value: object, *keys: str) -> bool:
    """Whether this is a mapping with all these keys."""
    return isinstance(value, Mapping) and all(key in value for key in keys)


def is_list(value: object) -> bool:
    """Whether this is a sequence other than text."""
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def first(values: Any) -> Any:
    """The first item or key, or None."""
    return next(iter(values), None)
