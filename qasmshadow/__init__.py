"""A compiler for shadow tomography.

Each command has a function of the same name here. Names load on first use, so importing is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from qasmshadow.support.version import VERSION

__version__ = VERSION

_HOMES = {
    "api.compile": ["compile"],
    "api.decode": ["decode"],
    "api.init": ["init", "templates"],
    "api.plan": ["plan"],
    "api.run": ["RunResult", "run"],
    "artifacts.artifact": ["Artifact"],
    "decoding.estimates": ["Estimate", "Estimates"],
    "reports.plan": ["LayoutCost", "Plan"],
    "support.errors": ["InputError", "QasmshadowError", "TaskError"],
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names}
__all__ = sorted(_HOME_OF)

if TYPE_CHECKING:
    from qasmshadow.api.compile import compile as compile
    from qasmshadow.api.decode import decode as decode
    from qasmshadow.api.init import init as init
    from qasmshadow.api.init import templates as templates
    from qasmshadow.api.plan import plan as plan
    from qasmshadow.api.run import RunResult as RunResult
    from qasmshadow.api.run import run as run
    from qasmshadow.artifacts.artifact import Artifact as Artifact
    from qasmshadow.decoding.estimates import Estimate as Estimate
    from qasmshadow.decoding.estimates import Estimates as Estimates
    from qasmshadow.reports.plan import LayoutCost as LayoutCost
    from qasmshadow.reports.plan import Plan as Plan
    from qasmshadow.support.errors import InputError as InputError
    from qasmshadow.support.errors import QasmshadowError as QasmshadowError
    from qasmshadow.support.errors import TaskError as TaskError


def __getattr__(name: str) -> Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOME_OF[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
