"""The outcomes of a design's settings, which outlast the run that gave them."""

from dataclasses import dataclass

from qasmshadow.design.design import Design
from qasmshadow.formats.outcomes import Outcomes


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """Outcomes by setting."""

    design: Design
    # One for each of the design's settings.
    outcomes: tuple[Outcomes, ...]
