"""How often mitigated intervals hold the ideal values: python scripts/mitigated_coverage.py [--training]

The constants of the extrapolation's interval were chosen on the training backends and families alone.
"""

import argparse
import pickle
from collections.abc import Callable
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from qasmshadow.manifest.read import manifest_from_json
from qasmshadow.manifest.write import manifest_to_json
from scripts.stock_noise import ALL_THREE, Simulated, bonds, quench, spec_of

SHOTS = 400_000


def ghz() -> dict[str, Any]:
    gates = ["h q[0];", *(f"cx q[{site}], q[{site + 1}];" for site in range(4))]
    return spec_of(5, gates, ["X0 X1 X2 X3 X4", "Z0 Z4", "Z1 Z2", "Z3"])


def ansatz() -> dict[str, Any]:
    """Five layers of seeded rotations and cz gates."""
    rng, gates = np.random.default_rng(1), []
    for _ in range(5):
        gates += [
            f"ry({rng.uniform(-1, 1):.3f}) q[{q}]; rz({rng.uniform(-3, 3):.3f}) q[{q}];" for q in range(4)
        ]
        gates += [f"cz q[{a}], q[{b}];" for a, b in bonds(4)]
    return spec_of(4, gates, ["Z0", "X1", "Z2", "Z3", "Z0 X1", "X1 Z2", "Z2 Z3", "Z0 X1 Z2 Z3"])


def heisenberg() -> dict[str, Any]:
    """Two Trotter steps of an XXZ chain from a domain wall."""
    gates = ["x q[0]; x q[1];"]
    for a, b in bonds(4) * 2:
        gates.append(f"cx q[{a}], q[{b}]; rx(0.7) q[{a}]; rz(0.4) q[{b}]; cz q[{a}], q[{b}];")
        gates.append(f"rx(0.7) q[{a}]; cz q[{a}], q[{b}]; cx q[{a}], q[{b}];")
    return spec_of(4, gates, [*(f"Z{site}" for site in range(4)), "Z0 Z1", "Z1 Z2", "Z0 Z3"])


def qaoa() -> dict[str, Any]:
    """Two rounds for the largest cut of a ring of five, which needs routing."""
    ring, gates = [(site, (site + 1) % 5) for site in range(5)], ["h q;"]
    for cost, mixer in (0.66, -1.24), (1.24, -0.66):
        gates += [*(f"rzz({cost}) q[{a}], q[{b}];" for a, b in ring), f"rx({mixer}) q;"]
    edges = [f"Z{min(edge)} Z{max(edge)}" for edge in ring]
    return spec_of(5, gates, [*edges, {"terms": dict.fromkeys(edges, 0.2), "name": "mean edge"}])


def w_state() -> dict[str, Any]:
    gates = ["x q[0];"]
    for site in range(3):
        angle = 2 * np.arccos((4 - site) ** -0.5)
        gates.append(f"cry({angle:.6f}) q[{site}], q[{site + 1}]; cx q[{site + 1}], q[{site}];")
    return spec_of(
        4, gates, [*(f"X{a} X{b}" for a, b in combinations(range(4), 2)), "Z0", "Z3", "Z0 Z1 Z2 Z3"]
    )


Families = dict[str, Callable[[], dict[str, Any]]]
TRAINING: Families = {"quench": quench, "deep quench": lambda: quench(6, 4), "GHZ": ghz, "ansatz": ansatz}
HELD_OUT: Families = {"Heisenberg": heisenberg, "QAOA": qaoa, "W state": w_state}


def backends(training: bool) -> list[str]:
    """Of the stock backends with five qubits or more in alphabetical order, two different quarters."""
    from qiskit_ibm_runtime import fake_provider

    unsuited = ("FakeArmonkV2", "FakeFractionalBackend", "FakeProviderForBackendV2", "FakeManilaV2")
    names = [name for name in sorted(dir(fake_provider)) if name.startswith("Fake") and name not in unsuited]
    return ["FakeManilaV2", *names[0::4]] if training else names[2::4]


def simulated(spec: dict[str, Any], backend: str, saved: Path | None) -> Simulated:
    if saved and saved.exists():
        document, chances = pickle.loads(saved.read_bytes())
        return Simulated(manifest_from_json(document, str(saved)), chances)
    found = Simulated.of({**spec, "mitigation": ALL_THREE}, backend, SHOTS)
    if saved:
        saved.write_bytes(pickle.dumps((manifest_to_json(found.manifest), found.chances)))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--training", action="store_true")
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--cache", type=Path, help="a folder of your own, for the simulated distributions")
    options = parser.parse_args()
    rows = []
    print("| backend | family | runs that cover | rms error | largest error | median, largest half-width |")
    for backend in backends(options.training):
        for family, spec in (TRAINING if options.training else HELD_OUT).items():
            saved = options.cache and options.cache / f"{backend} {family}"
            errors, widths, covered = simulated(spec(), backend, saved).runs(options.runs)
            rms, worst = np.sqrt(np.mean(errors**2)), np.abs(errors).max()
            rows.append((covered.all(axis=1).mean(), rms, np.median(widths), widths.max()))
            print(
                f"| {backend} | {family} | {rows[-1][0]:.0%} | {rms:.3f} | {worst:.3f} | "
                f"{rows[-1][2]:.3f}, {widths.max():.3f} |",
                flush=True,
            )
    coverage, errors, widths, widest = np.array(rows).T
    print(
        f"\nOf {len(rows) * options.runs} runs, {coverage.mean():.1%} have every interval covering. Over the "
        f"cases, the median rms error is {np.median(errors):.3f}, the median half-width "
        f"{np.median(widths):.3f} and the largest {widest.max():.2f}."
    )


if __name__ == "__main__":
    main()
