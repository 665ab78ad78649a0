"""How far one pointer's phase kickback can move a later effect."""

from dataclasses import dataclass

import numpy as np

from qasmshadow.support.arrays import Floats


@dataclass(frozen=True)
class Kicks:
    """What the certificate needs of the distribution of a kickback φ, which must be symmetric about 0."""

    # s², with E exp(λφ) ≤ exp(λ²s²/2) for every λ.
    proxy: float
    # E[1 − cos φ] and E[1 − cos 2φ].
    shrink: float
    double_shrink: float

    @property
    def cosine_variance(self) -> float:
        return 2 * self.shrink - self.shrink**2 - self.double_shrink / 2

    def exponent(self, t: Floats) -> tuple[Floats, Floats]:
        """Two parts of a bound on ln E exp(t·(q·sin φ + r·(cos φ − E cos φ))) over q² + r² ≤ c².

        For any c ≤ 1/2 the bound is (2c)² times the first plus 2c times the second.
        """
        u = t / 2
        variance = max(self.double_shrink / 2, self.cosine_variance)
        bennett = variance / 4 * (np.expm1(np.minimum(t, 300)) - t)
        bounded = np.minimum(np.where(t < 300, bennett, np.inf), u**2 / 2)

        a = np.minimum(u * self.proxy, 0.99)
        sine = u**2 * self.proxy / 2
        cosine = -np.log1p(-a) / 2 - a / 2 + sine * a / (1 - a)
        # The largest value of cosine·z − sine·z² on [0, 1]: q and r cannot both be at their worst.
        z = np.minimum(cosine / np.maximum(2 * sine, 1e-300), 1)
        gaussian = sine + cosine * z - sine * z**2
        linear = u * max(self.proxy / 2 - self.shrink, 0)

        use_gaussian = (a < 0.99) & (gaussian + linear < bounded)
        return np.where(use_gaussian, gaussian, bounded), np.where(use_gaussian, linear, 0.0)
