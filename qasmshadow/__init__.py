"""A compiler for shadow tomography.

Each command has a function of the same name here. Names load on first use, so importing is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from qasmshadow.support.version import VERSION

__version__ = VERSION

_HOMES = {
    "api.braket": ["Fetched", "cancel", "fetch", "status", "submit"],
    "api.bundle": ["accept", "bundle"],
    "api.circuits": ["qiskit_circuits"],
    "api.compile": ["compile"],
    "api.decode": ["decode"],
    "api.devices": ["Device", "devices"],
    "api.init": ["init", "templates"],
    "api.plan": ["plan"],
    "api.run": ["RunResult", "run"],
    "api.schema": ["schema"],
    "api.validate": ["validate"],
    "compiler.artifact": ["Artifact"],
    "planning.forecast": ["Forecast"],
    "machines.machine": ["Limits"],
    "planning.quote": ["Quote", "QuotedArtifact"],
    "braket.submission": ["Submitted"],
    "braket.tasks": ["TaskStatus"],
    "data.dataset": ["Dataset"],
    "data.estimates": ["Estimate", "Estimates"],
    "frontends.pennylane": ["pennylane_transform"],
    "frontends.qiskit_estimator": ["QiskitEstimator"],
    "handoff.bundle": ["Bundle"],
    "handoff.judge": ["Verdict"],
    "reports.costs": ["LayoutCost"],
    "reports.plan": ["Plan"],
    "reports.total_cost": ["TotalCost"],
    "support.errors": ["InputError", "QasmshadowError", "TaskError"],
    "verify.report": ["Check", "ValidationReport"],
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names}
__all__ = sorted(_HOME_OF)

if TYPE_CHECKING:
    from qasmshadow.api.braket import Fetched as Fetched
    from qasmshadow.api.braket import cancel as cancel
    from qasmshadow.api.braket import fetch as fetch
    from qasmshadow.api.braket import status as status
    from qasmshadow.api.braket import submit as submit
    from qasmshadow.api.bundle import accept as accept
    from qasmshadow.api.bundle import bundle as bundle
    from qasmshadow.api.circuits import qiskit_circuits as qiskit_circuits
    from qasmshadow.api.compile import compile as compile
    from qasmshadow.api.decode import decode as decode
    from qasmshadow.api.devices import Device as Device
    from qasmshadow.api.devices import devices as devices
    from qasmshadow.api.init import init as init
    from qasmshadow.api.init import templates as templates
    from qasmshadow.api.plan import plan as plan
    from qasmshadow.api.run import RunResult as RunResult
    from qasmshadow.api.run import run as run
    from qasmshadow.api.schema import schema as schema
    from qasmshadow.api.validate import validate as validate
    from qasmshadow.braket.submission import Submitted as Submitted
    from qasmshadow.braket.tasks import TaskStatus as TaskStatus
    from qasmshadow.compiler.artifact import Artifact as Artifact
    from qasmshadow.data.dataset import Dataset as Dataset
    from qasmshadow.data.estimates import Estimate as Estimate
    from qasmshadow.data.estimates import Estimates as Estimates
    from qasmshadow.frontends.pennylane import pennylane_transform as pennylane_transform
    from qasmshadow.frontends.qiskit_estimator import QiskitEstimator as QiskitEstimator
    from qasmshadow.handoff.bundle import Bundle as Bundle
    from qasmshadow.handoff.judge import Verdict as Verdict
    from qasmshadow.machines.machine import Limits as Limits
    from qasmshadow.planning.forecast import Forecast as Forecast
    from qasmshadow.planning.quote import Quote as Quote
    from qasmshadow.planning.quote import QuotedArtifact as QuotedArtifact
    from qasmshadow.reports.costs import LayoutCost as LayoutCost
    from qasmshadow.reports.plan import Plan as Plan
    from qasmshadow.reports.total_cost import TotalCost as TotalCost
    from qasmshadow.support.errors import InputError as InputError
    from qasmshadow.support.errors import QasmshadowError as QasmshadowError
    from qasmshadow.support.errors import TaskError as TaskError
    from qasmshadow.verify.report import Check as Check
    from qasmshadow.verify.report import ValidationReport as ValidationReport


def __getattr__(name: str) -> Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOME_OF[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
