"""Short `repr`s for the large objects that users get, so that a notebook is not flooded."""

import dataclasses
import reprlib
from typing import Any

_SHORT = reprlib.Repr()
_SHORT.maxlevel = 2
_SHORT.maxtuple = _SHORT.maxlist = _SHORT.maxdict = 4
_SHORT.maxstring = _SHORT.maxother = 70


class Brief:
    """A base of dataclasses that are declared with `repr=False`. Long fields are cut short.

    >>> @dataclasses.dataclass(repr=False)
    ... class Run(Brief):
    ...     shots: tuple[int, ...]
    >>> Run(tuple(range(1000)))
    Run(shots=(0, 1, 2, 3, ...))
    """

    def __repr__(self: Any) -> str:
        names = [field.name for field in dataclasses.fields(self) if field.repr]
        parts = [f"{name}={_SHORT.repr(getattr(self, name))}" for name in names]
        return f"{type(self).__name__}({', '.join(parts)})"
