"""One circuit, and what its bits mean."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

from qasmshadow.design.measurement import Measurement
from qasmshadow.formats.targets import Target
from qasmshadow.ir.nodes import Program

# From a routed program in the target's gates to another on the same qubits. The last argument is the
# `Machine`, or None.
Rewrite = Callable[[Program, Target, Any], Program]


@dataclass(frozen=True)
class Setting:
    """One program of a design. It knows no observable and no number of shots."""

    # What the program's text does, after any rewrites.
    measurement: Measurement
    # A calibration program runs on a known state, so it consumes no copy of the user's.
    role: Literal["data", "calibration"] = "data"
    # Settings with one origin are built and routed once, and then differ by their rewrites.
    origin: Measurement | None = None
    rewrites: tuple[Rewrite, ...] = ()
    # How many times it has each two-qubit gate of its origin. Noise that is measured so must not be removed.
    gate_repeats: int = 1

    @property
    def built_from(self) -> Measurement:
        """The measurement whose circuit is built, before any rewrite."""
        return self.origin or self.measurement

    def rewritten(self, rewrite: Rewrite, measurement: Measurement | None = None) -> "Setting":
        """With one more rewrite. Give the new `measurement` if it changes the distribution of the bits."""
        return replace(
            self,
            measurement=measurement or self.measurement,
            origin=self.built_from,
            rewrites=(*self.rewrites, rewrite),
        )
