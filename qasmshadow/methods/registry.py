"""The methods by name."""

from qasmshadow.design.method import Method
from qasmshadow.methods.groups.method import GroupsMethod
from qasmshadow.methods.naive.method import BlocksMethod, NaiveMethod
from qasmshadow.methods.pointers.fourier import CounterPointer
from qasmshadow.methods.pointers.method import PointerMethod
from qasmshadow.methods.pointers.rotation import RotationPointer
from qasmshadow.methods.pointers.sums.method import CompactMethod
from qasmshadow.methods.shadows.method import ShadowsMethod
from qasmshadow.support.errors import InputError, unknown_name

# As an algorithm, it leaves the choice among all methods to the planner.
AUTO = "auto"
METHODS: dict[str, Method] = {}


def register(method: Method) -> None:
    """Make a method's name a spec's `algorithm`. The first to be registered is the default."""
    METHODS[method.name] = method


register(CompactMethod())
register(PointerMethod(RotationPointer))
register(PointerMethod(CounterPointer))
register(BlocksMethod())
register(NaiveMethod())
register(ShadowsMethod())
register(GroupsMethod())


def find_methods(algorithm: str, layout: str | None = None) -> tuple[Method, ...]:
    """The method of this name, or all for "auto". If a layout is named, they must have it."""
    if algorithm not in (*METHODS, AUTO):
        raise unknown_name("algorithm", algorithm, [*METHODS, AUTO])
    suited = {name: method for name, method in METHODS.items() if layout in (None, *method.layouts)}
    if layout and not suited:
        layouts = dict.fromkeys(name for method in METHODS.values() for name in method.layouts)
        raise unknown_name("layout", layout, layouts)
    if algorithm == AUTO:
        return tuple(suited.values())
    if algorithm not in suited:
        raise InputError(
            f"layout: {layout!r} does not work with the algorithm {algorithm!r}. Use the algorithm "
            f"{' or '.join(suited)}, or one of these layouts: {', '.join(METHODS[algorithm].layouts)}."
        )
    return (suited[algorithm],)


def find_method(name: str, layout: str | None = None) -> Method:
    """The one method of this name, as a plan or a manifest states it."""
    if name == AUTO:
        raise ValueError("auto stands in place of the algorithm that was chosen")
    return find_methods(name, layout)[0]
