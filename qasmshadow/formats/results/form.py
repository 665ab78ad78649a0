"""What a form of results is. A new one is a file with a `Form`, listed in `read.FORMS`."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Output, program_id_in
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

# The one bit register of our programs.
REGISTER = "c"
FIRST_BITS = ("left", "right")


@dataclass(frozen=True)
class Reading:
    """Whose results are read, where they stand, and what the user has said about them."""

    output: Output
    place: str
    # The end at which bit 0 is said to stand. Every form obeys it or refuses it.
    first_bit: str | None = None
    # The shots behind probabilities.
    shots: int | None = None
    # The same, as the result itself states them.
    stated_shots: int | None = None
    # The source that `--format` names.
    source: "Form | None" = None

    def fault(self, text: str) -> InputError:
        """The error for something wrong with these results."""
        return InputError(f"{self.place}: {text}")

    def require_first_bit(self, fixed: str) -> None:
        """For results that fix their own order: refuse a stated order that says otherwise."""
        if self.first_bit not in (None, fixed):
            raise self.fault(
                f"this result fixes the order of its bits, with bit 0 on the {fixed}, and --first-bit says "
                f"{self.first_bit}. Leave that out."
            )

    def register(self, registers: Mapping[str, Any]) -> Any:
        """The program's bit register among those of a result."""
        name = register_name(registers)
        if name is None:
            raise self.fault(
                f"it has the registers {excerpt(list(registers))}, and this program has one, {REGISTER}. "
                "Give the results of this program."
            )
        return registers[name]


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
    # What `read` passes over in one circuit's part, and `split` in the whole result. See members.py.
    members: Callable[[Any], Mapping[str, Any]] = lambda part: {}
    outer_members: Callable[[Any], Mapping[str, Any]] = lambda result: {}


def register_name(names: Collection[str]) -> str | None:
    """Ours by its name, one that is named after a program, or a lone one of any name."""
    if REGISTER in names:
        return REGISTER
    candidates = [name for name in names if program_id_in(str(name))] or list(names)
    return candidates[0] if len(candidates) == 1 else None


def other_members(value: object, *known: str | None) -> dict[str, Any]:
    """The members of a mapping, but for those with these keys. Anything else has none."""
    return (
        {key: item for key, item in value.items() if key not in known} if isinstance(value, Mapping) else {}
    )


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
