"""Scaled-down twins: a program's state, algorithm, layout and target, with few copies and small pointers."""

from collections.abc import Iterator
from dataclasses import replace

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.compiler.compile import compile_experiment
from qasmshadow.manifest.manifest import Manifest
from qasmshadow.problem.problem import Problem

# (effects, copies), in order of preference. Two of each show that copies and effects disturb one another.
_SHAPES = ((3, 2), (2, 2), (2, 1), (1, 1))


def twins(manifest: Manifest) -> Iterator[tuple[Artifact, list[int]]]:
    """Ever smaller twins, each with the numbers of the effects that it keeps."""
    problem, method = manifest.problem, manifest.experiment.method
    for effects, copies in _SHAPES:
        kept = sorted(_most_telling(problem)[:effects])
        small = replace(
            problem,
            effects=tuple(problem.effects[number] for number in kept),
            observables=(),
            commutators=problem.commutators.among(kept),
        )
        yield (
            compile_experiment(
                method.miniature(small, copies), manifest.target, manifest.layout, manifest.pointer_batch
            ),
            kept,
        )


def _most_telling(problem: Problem) -> list[int]:
    """The pair that commutes least, then effects other than Paulis, then the rest."""
    numbers = range(len(problem.effects))
    pair = problem.commutators.worst_pair()
    others = sorted(numbers, key=lambda number: problem.effects[number].pauli is not None)
    return list(dict.fromkeys([*pair, *others]))
