"""The manifest of open programs at one point."""

from qasmshadow.ir.angles import Point
from qasmshadow.ir.binding import Binder, unchecked_replace
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.manifest.write import digest


class ManifestBinder:
    """Every point shares the design, and so the shots, the estimator and what it certifies."""

    def __init__(self, manifest: Manifest) -> None:
        self._manifest = manifest
        self._preparations = Binder([part.measurement.preparation for part in manifest.programs])

    def at(self, point: Point, *, new_ids: bool = True) -> Manifest:
        """`new_ids` is for programs that have the values written into them, and so are other programs."""
        parts, place = [], digest(list(point.values()))
        for part, preparation in zip(self._manifest.programs, self._preparations.at(point), strict=True):
            measurement = unchecked_replace(part.measurement, preparation=preparation)
            program_id = digest(part.program_id + place) if new_ids else part.program_id
            parts.append(unchecked_replace(part, measurement=measurement, program_id=program_id))
        # The forecast was for the planning guess.
        return unchecked_replace(self._manifest, programs=tuple(parts), inputs=point, forecast_bias=())
