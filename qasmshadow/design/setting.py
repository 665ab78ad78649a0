"""One circuit, and what its bits mean."""

from dataclasses import dataclass
from typing import Literal

from qasmshadow.design.measurement import Measurement


@dataclass(frozen=True)
class Setting:
    """One program of a design. It knows no observable and no number of shots."""

    measurement: Measurement
    # A calibration program runs on a known state, so it consumes no copy of the user's.
    role: Literal["data", "calibration"] = "data"
