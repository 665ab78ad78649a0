"""What `validate` found."""

from dataclasses import asdict, dataclass
from typing import Any, Final, Literal

from qasmshadow.formats.qasm.syntax import Fault

PASSED: Final = "passed"
FAILED: Final = "failed"
NOT_CHECKED: Final = "not checked"


@dataclass(frozen=True)
class Check:
    """One of `syntax`, `meaning`, `couplings`, `round trip` and `spec`, with its verdict and its reason."""

    name: str
    status: Literal["passed", "failed", "not checked"]
    reason: str
    # Where a failure lies, if it has one place. The reason starts with it too.
    line: int | None = None


@dataclass(frozen=True)
class ValidationReport:
    """What `validate` found. The same file always gives the same report, wherever it lies."""

    # The file's name, without its folder.
    file: str
    target: str
    program_id: str
    checks: tuple[Check, ...]

    @property
    def ok(self) -> bool:
        """No check failed. Some may not have been made."""
        return all(check.status != FAILED for check in self.checks)

    def to_json(self) -> dict[str, Any]:
        """What `validate --json` prints."""
        return {**asdict(self), "checks": [asdict(check) for check in self.checks], "ok": self.ok}


def failure(name: str, fault: Fault, disassembled: bool = False) -> Check:
    """A failed check, whose reason starts with the fault's line."""
    if fault.line is None:
        return Check(name, FAILED, str(fault))
    place = f"line {fault.line}{' of the disassembly' if disassembled else ''}"
    return Check(name, FAILED, f"{place}: {fault}", fault.line)
