"""The methods by name."""

from qasmshadow.design.method import Method
from qasmshadow.methods.auto import AutoMethod
from qasmshadow.methods.groups.method import GroupsMethod
from qasmshadow.methods.naive.method import NaiveMethod
from qasmshadow.methods.pointers.fourier import CounterPointer
from qasmshadow.methods.pointers.method import PointerMethod
from qasmshadow.methods.pointers.rotation import RotationPointer
from qasmshadow.methods.pointers.sums.method import CompactMethod
from qasmshadow.support.errors import InputError, unknown_name

METHODS: dict[str, Method] = {}


def register(method: Method) -> None:
    """Make a method's name a spec's `algorithm`. The first to be registered is the default."""
    METHODS[method.name] = method


register(CompactMethod())
register(PointerMethod(RotationPointer))
register(PointerMethod(CounterPointer))
register(NaiveMethod())
register(GroupsMethod())
_AUTO = AutoMethod(METHODS)


def find_method(name: str, layout: str | None = None) -> Method:
    """The method of this name, which must have the layout if one is named."""
    known = {**METHODS, _AUTO.name: _AUTO}
    if name not in known:
        raise unknown_name("algorithm", name, known)
    method = known[name]
    if layout is None or layout in method.layouts:
        return method
    suited = [other.name for other in METHODS.values() if layout in other.layouts]
    if not suited:
        raise unknown_name("layout", layout, _AUTO.layouts)
    raise InputError(
        f"layout: {layout!r} does not work with the algorithm {name!r}. Use the algorithm "
        f"{' or '.join(suited)}, or one of these layouts: {', '.join(method.layouts)}."
    )
