"""Designed shadows beside PennyLane's random ones: errors, coverage, fermions, and decoding at scale."""

import argparse
import json
import math
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pennylane as qml
from measure import run_child

import qasmshadow
from qasmshadow import Dataset
from qasmshadow.fermions.encodings import Encoding
from qasmshadow.methods.clifford.design import CliffordDesign
from qasmshadow.methods.shadows.pairings import pairing_setting, variance_factor
from qasmshadow.problem.one_copy import signed_permutation
from qasmshadow.simulators.exact import true_values
from qasmshadow.simulators.model import sample_model
from qasmshadow.spec.load import load_spec

PAIRS = [{"local_paulis": 2}]
H4 = Path(__file__).parents[1] / "tests/data/molecules/H4.fcidump"


def chain(sites):
    """Two steps of an Ising chain in a tilted field, as OpenQASM's gates and as PennyLane's."""
    text, gates = f"qubit[{sites}] q;", []
    for _ in range(2):
        for site in range(sites):
            text += f"ry({0.5 + 0.03 * site}) q[{site}]; rz(0.4) q[{site}];"
            gates += [qml.RY(0.5 + 0.03 * site, site), qml.RZ(0.4, site)]
        for site in range(sites - 1):
            text += f"cx q[{site}], q[{site + 1}]; rz(0.7) q[{site + 1}]; cx q[{site}], q[{site + 1}];"
            gates.append(qml.IsingZZ(0.7, [site, site + 1]))
    return {"qasm": text}, gates


def design_of(state, observables, copies, **keys):
    spec = {"state": state, "observables": observables, "copies": copies, "algorithm": "shadows", **keys}
    return qasmshadow.compile(spec).manifest.design


def sampled(design, seed):
    rng, flips = np.random.default_rng(seed), design.problem.flips
    runs = zip(design.settings, design.allocation, strict=True)
    return Dataset(design, tuple(sample_model(setting.measurement, n, flips, rng) for setting, n in runs))


def values(result):
    return np.array([estimate.value for estimate in result.estimates])


def pennylane_pairs(bits, recipes):
    """PennyLane at its quickest, on two columns at a time, and at its most accurate, with plain means."""
    letters, sites = (qml.X, qml.Y, qml.Z), range(bits.shape[1])
    singles = [letter(0) for letter in letters]
    doubles = [first(0) @ second(1) for first, second in product(letters, repeat=2)]
    found = []
    for columns in [*combinations(sites, 1), *combinations(sites, 2)]:
        shadow = qml.ClassicalShadow(bits[:, columns], recipes[:, columns])
        found.append(shadow.expval(singles if len(columns) == 1 else doubles, k=1))
    return np.concatenate(found).clip(-1, 1)


def errors():
    state, gates = chain(12)
    designs = {
        "shadows": design_of(state, PAIRS, 5000),
        "shadows, max_circuits 27": design_of(state, PAIRS, 5000, max_circuits=27),
        "groups": design_of(state, PAIRS, 5000, algorithm="groups"),
    }
    truths, found = np.array(true_values(designs["shadows"].problem)), {}
    for name, design in designs.items():
        runs = [values(sampled(design, seed).estimate()) for seed in range(20)]
        found[f"{name}: {len(design.settings)} programs"] = runs
    plain = []
    for seed in range(20):
        tape = qml.tape.QuantumScript(gates, [qml.classical_shadow(range(12), seed=seed)], shots=5000)
        ((bits, recipes),) = qml.device("default.qubit", seed=seed).execute([tape])
        plain.append(pennylane_pairs(bits, recipes))
    found["PennyLane: a program a shot"] = plain
    for name, runs in found.items():
        each = np.sqrt(((np.array(runs) - truths) ** 2).mean(axis=1))
        print(f"{name}: rms error {np.sqrt((each**2).mean()):.4f} ± {each.std(ddof=1) / math.sqrt(20):.4f}")


def coverage():
    state, _ = chain(12)
    energy = {f"Z{site} Z{site + 1}": -1 for site in range(11)} | {f"X{site}": -0.7 for site in range(12)}
    later = [
        {"purity": [3, 4]},
        {"probability": "01", "qubits": [2, 7], "first_qubit": "left"},
        {"name": "energy", "terms": energy},
        {"purity": [0, 1, 2, 3]},
        {"renyi_entropy": [5, 6]},
        {"connected": ["Z0", "Z1"]},
    ]
    design = design_of(state, PAIRS, 5000)
    runs = [sampled(design, seed).estimate(later) for seed in range(100)]
    _describe(runs, true_values(design_of(state, later, 5000).problem))
    mixed = {"density_matrix": np.diag([0.4, 0.3, 0.2, 0.1]), "first_qubit": "left"}
    design = design_of(mixed, [{"purity": [0, 1]}], 200)
    print("A mixed state at 200 shots:")
    _describe([sampled(design, seed).estimate() for seed in range(2000)], [0.3])


def _describe(runs, truths):
    for number, truth in enumerate(truths):
        found = [run[number] for run in runs]
        seen = np.array([estimate.value for estimate in found])
        stated = math.sqrt(np.mean([estimate.standard_error**2 for estimate in found]))
        print(
            f"{found[0].name}: covered in {sum(e.low <= truth <= e.high for e in found)} of {len(runs)}, "
            f"true {truth:.4f}, mean {seen.mean():.4f} ± {seen.std() / math.sqrt(len(runs)):.4f}, scatter "
            f"{seen.std():.4f}, stated {stated:.4f}, "
            f"half-width {np.mean([e.high - e.low for e in found]) / 2:.3f}"
        )


def fermions():
    matrix = [{"two_body": "jordan-wigner"}]
    for modes in (8, 12):
        design = design_of("hartree-fock", matrix, 10**6, modes=modes, electrons=4)
        counts = np.zeros(len(design.problem.effects))
        readings = design.scheme.split.readings
        np.add.at(counts, readings.effects, np.array(design.allocation)[readings.settings] / design.shots)
        # In the maximally mixed state, where terms do not correlate.
        ours, theirs = [], []
        for observable in design.problem.observables:
            effects, weights = np.array(observable.weights).T
            paulis = [design.problem.effects[int(effect)].pauli for effect in effects]
            factors = [2 * modes - 1 if _is_pair(pauli) else variance_factor(modes) for pauli in paulis]
            ours.append(((weights / 2) ** 2 / counts[effects.astype(int)]).sum())
            theirs.append((weights / 2) ** 2 @ factors)
        print(
            f"{modes} modes, {len(design.settings)} programs. Shots × variance, worst and mean, in the mixed "
            f"state: {max(ours):.2f} and {np.mean(ours):.2f}; "
            f"random {max(theirs):.2f} and {np.mean(theirs):.2f}"
        )
        rng, encoding, random = np.random.default_rng(0), Encoding("jordan-wigner", modes), []
        for _ in range(3000):
            order = rng.permutation(2 * modes)
            pairing = order[np.argsort(order) ^ 1]
            random.append(pairing_setting(pairing, encoding, range(modes)))
        rival = CliffordDesign.of(design.method, design.problem, random, [300] * len(random))
        for name, each in [("designed", design), ("3,000 random pairings under our estimator", rival)]:
            seen = each.estimator.standard_errors(sampled(each, 1).outcomes) ** 2 * each.shots
            print(f"  on Hartree–Fock, {name}: {seen.max():.2f} and {seen.mean():.2f}", flush=True)
    state = _ground_state(H4)
    result = qasmshadow.run({"state": state, "observables": matrix}, algorithm="shadows", shots=10**6, seed=1)
    inside = sum(e.low <= truth <= e.high for e, truth in zip(result.estimates, result.exact, strict=True))
    trace = result.dataset.estimate(
        {"fermionic": {f"{p}^ {q}^ {q} {p}": 1 for p, q in combinations(range(8), 2)}}
    )
    print(f"H4: {inside} of {len(result.estimates)} within their intervals")
    print(f"trace of the array {np.einsum('pqpq', result.array('D2')).real / 2:.4f}, asked for {trace[0]}")
    print(f"energy {result.dataset.estimate(H4)[0]}, exact -2.16639")


def _is_pair(pauli):
    """Whether it is the Jordan–Wigner string of two Majorana operators."""
    letters, qubits = "".join(letter for _, letter in pauli.factors), [qubit for qubit, _ in pauli.factors]
    is_run = qubits[-1] - qubits[0] + 1 == len(qubits) > 1
    return letters == "Z" or (is_run and "Z" not in letters[0] + letters[-1] and not letters[1:-1].strip("Z"))


def _ground_state(file):
    (hamiltonian,) = load_spec({"state": "hartree-fock", "observables": [file]}).observables
    matrix = np.zeros((256, 256), complex)
    for pauli, weight in hamiltonian.terms:
        columns, entries = signed_permutation(pauli, 256)
        matrix[np.arange(256), columns] += weight * entries
    return {"amplitudes": np.linalg.eigh(matrix)[1][:, 0].round(12), "first_qubit": "left"}


def _product_run(sites, shots, folder):
    """Programs for a product state, a file of counts for each, and the true values."""
    rng = np.random.default_rng(0)
    tilts, phases = rng.uniform(0, 3, (2, sites))
    text = "".join(f"ry({tilts[q]}) q[{q}]; rz({phases[q]}) q[{q}];" for q in range(sites))
    spec = {"state": {"qasm": f"qubit[{sites}] q;{text}"}, "observables": PAIRS, "copies": shots}
    manifest = qasmshadow.compile(spec, folder / "out.qasm", algorithm="shadows").manifest
    bloch = {"X": np.sin(tilts) * np.cos(phases), "Y": np.sin(tilts) * np.sin(phases), "Z": np.cos(tilts)}

    def mean(effect):
        return math.prod(bloch[letter][qubit] for qubit, letter in effect.pauli.factors)

    files = []
    for number, part in enumerate(manifest.programs):
        chances = [(1 + mean(effect)) / 2 for effect in part.measurement.effects]
        digits = (rng.random((part.shots, sites)) < chances).astype(np.uint8) + ord("0")
        strings, counts = np.unique(digits.view(f"S{sites}"), return_counts=True)
        files.append(folder / f"counts{number}.json")
        files[-1].write_text(
            json.dumps(dict(zip(strings.astype(str).tolist(), counts.tolist(), strict=True)))
        )
    return files, np.array(list(map(mean, manifest.problem.effects)))


def _apart(function, *arguments):
    """In a process of its own, since a child's peak memory starts at its parent's."""
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


def scale():
    for sites, shots in [(30, 10**5), (100, 10**5), (100, 10**6)]:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            files, truths = _apart(_product_run, sites, shots, folder)
            command = ["decode", folder / "out.qasm", *files, "--first-bit", "left", "--json"]
            run = run_child(["-m", "qasmshadow", *map(str, command)])
            found = np.array(
                [row["value"] for row in json.loads(run.output[run.output.index("{") :])["estimates"]]
            )
            print(
                f"{sites} sites, {shots:,} shots, {len(files)} programs, a manifest of "
                f"{(folder / 'out.qasm.json').stat().st_size // 1000} kB: the command decodes "
                f"{len(found):,} values in {run.cpu_seconds:.1f} s and {run.peak_megabytes:.0f} MB, "
                f"rms error {np.sqrt(np.mean((found - truths) ** 2)):.4f}",
                flush=True,
            )
            if sites < 100:
                _apart(_beside_pennylane, folder, files)


def _beside_pennylane(folder, files):
    def timed(function):
        start = time.process_time()
        return function(), time.process_time() - start

    qasmshadow.decode(folder / "out.qasm", files, first_bit="left")
    result, ours = timed(lambda: qasmshadow.decode(folder / "out.qasm", files, first_bit="left"))
    bits, recipes = result.dataset.to_pennylane()
    _, by_pairs = timed(lambda: pennylane_pairs(bits, recipes))
    batch = [qml.X(0) @ qml.Z(site) for site in range(1, 11)]
    _, whole = timed(lambda: qml.ClassicalShadow(bits, recipes).expval(batch, k=1))
    whole *= len(result.estimates) / len(batch)
    print(
        f"  from the files {ours:.2f} s. PennyLane from arrays: {by_pairs:.1f} s on two columns at a time "
        f"({by_pairs / ours:.0f} times), and {whole:.0f} s on all, extrapolated "
        f"({whole / ours:.0f} times)"
    )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (errors, coverage, fermions, scale)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    for part in [parts[only]] if only else parts.values():
        part()
