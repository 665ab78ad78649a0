"""Compare the forecast of `plan --device` with Aer, on seeded specs and machines.

The reference runs the emitted text under a noise model that shares no code with the product. A case passes if
every observable's forecast is within 0.03 plus a quarter of the largest bias that Aer shows, and within half
of that bias. The model is held to that as well where a plan would simulate. A forecast of no bias at all is
judged beside them, and must fail every case. A bias too small to tell from Aer's scatter is not judged.

    python -m scripts.check_forecast [--cases 40] [--first 0] [--wide]
"""

import argparse
import sys

import numpy as np

from qasmshadow.planning.forecast import PATIENT_SECONDS, forecast
from qasmshadow.problem.one_copy import exact_values
from tests.helpers.noise import allowed_miss, noisy_estimates, seeded_case

# A bias is judged from this many times 1/√shots up, which is about the scatter of an estimate.
MIN_BIAS = 4


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cases", type=int, default=40)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--wide", action="store_true", help="circuits of 12 to 16 qubits, which are slow")
    parser.add_argument("--shots", type=int, default=40_000, help="of each program on Aer")
    options = parser.parse_args()
    print(
        "seed  case                                  qubits  largest bias  allowed  plan misses by  model by"
    )
    shares = []
    for seed in range(options.first, options.first + options.cases):
        title, artifact, errors = seeded_case(seed, wide=options.wide)
        shown = noisy_estimates(artifact, errors, options.shots, seed) - exact_values(
            artifact.manifest.problem
        )
        if np.abs(shown).max() < MIN_BIAS / options.shots**0.5:
            print(f"{seed:4}  {title:38}{artifact.counts.qubits:6}{np.abs(shown).max():14.3f}  not judged")
            continue
        allowed = allowed_miss(shown)
        forecasts = [forecast(artifact, artifact.machine, seconds) for seconds in (PATIENT_SECONDS, 0)]
        misses = [np.abs(bias - shown).max() for bias in (forecasts[0].bias, forecasts[1].bias, 0)]
        shares.append(np.array(misses) / allowed)
        print(
            f"{seed:4}  {title:38}{artifact.counts.qubits:6}{np.abs(shown).max():14.3f}{allowed:9.3f}"
            f"{misses[0]:11.3f} ({forecasts[0].basis[0]}) {misses[1]:9.3f}",
            flush=True,
        )
    plan, model, zeros = np.array(shares).reshape(-1, 3).T
    if not shares:
        print("No case could be judged. Take more shots.")
        return 1
    for name, share in (("plan", plan), ("model", model), ("all zeros", zeros)):
        print(
            f"{name}: {(share <= 1).sum()} of {len(share)} pass. The miss is {np.median(share):.0%} of what "
            f"is allowed in the median, and {share.max():.0%} at most."
        )
    return int(max(*plan, *model) > 1 or min(zeros) <= 1)


if __name__ == "__main__":
    sys.exit(main())
