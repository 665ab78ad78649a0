"""Cutting sums of Paulis into blocks on a few qubits, each of which is then one matrix."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from qasmshadow.design.allocation import cheapest_counts
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.problem.commutators import Unknown
from qasmshadow.problem.markers import marked
from qasmshadow.problem.one_copy import signed_permutation
from qasmshadow.problem.problem import Effect, Observable, Problem
from qasmshadow.problem.spectrum import Terms, local_parts
from qasmshadow.problem.weights import Weights
from qasmshadow.problem.work_qubits import WorkQubits
from qasmshadow.spec.forms import Hermitian
from qasmshadow.support.notes import Information
from qasmshadow.support.units import counted

# A block of k qubits takes about 4ᵏ two-qubit gates, so wider ones must save more than 10% of the copies.
MAX_BLOCK_QUBITS = 5
_COPIES_SLACK = 1.1
# More effects are not cut. With any matrix among them, the manifest holds a number for each pair.
_MAX_EFFECTS = 1_000
# A block's circuit is worth its gates only if its range is below this part of its terms' ranges together.
_MAX_RANGE_RATIO = 0.98


@dataclass(frozen=True, eq=False)
class Block:
    """Σ weight·Pauli on a few qubits."""

    terms: Terms

    @cached_property
    def qubits(self) -> tuple[int, ...]:
        return tuple(sorted({qubit for pauli, _ in self.terms for qubit, _ in pauli.factors}))

    @cached_property
    def matrix(self) -> ComplexArray:
        size = 1 << len(self.qubits)
        matrix = np.zeros((size, size), complex)
        for pauli, weight in self.terms:
            factors = tuple((self.qubits.index(qubit), letter) for qubit, letter in pauli.factors)
            columns, phases = signed_permutation(Pauli(factors), size)
            matrix[np.arange(size), columns] += weight * phases
        return matrix

    @cached_property
    def span(self) -> float:
        """From its lowest level to its highest, and a little more for the rounding of its circuit's own."""
        return float(np.ptp(np.linalg.eigvalsh(self.matrix))) * (1 + 1e-10)


@dataclass(frozen=True, eq=False)
class Cut:
    """A problem's observables, with some of their Paulis gathered into blocks.

    `weights` is enough to count copies, and is quick. `problem` also synthesises the blocks' circuits.
    """

    original: Problem
    # For each observable.
    blocks: tuple[tuple[Block, ...], ...]

    @classmethod
    def of(cls, problem: Problem, qubits: int) -> "Cut":
        """Into blocks of at most so many qubits."""
        blocks = []
        for observable in problem.observables:
            terms = [(problem.effects[effect].pauli, weight / 2) for effect, weight in observable.weights]
            parts, _ = local_parts(tuple((pauli, weight) for pauli, weight in terms if pauli), qubits)
            candidates = [Block(part) for part in parts if len(part) > 1]
            blocks.append(tuple(block for block in candidates if _is_narrower_than_its_terms(block)))
        return cls(problem, tuple(blocks))

    @classmethod
    def none(cls, problem: Problem) -> "Cut":
        return cls(problem, ((),) * len(problem.observables))

    @cached_property
    def weights(self) -> Weights:
        """`Weights.in_error_units` of `problem`."""
        if not any(self.blocks):
            return Weights.in_error_units(self.original)
        entries = []
        column = len(self._kept_effects)
        for row, blocks in enumerate(self.blocks):
            entries += [(row, self._kept_effects[effect], abs(weight)) for effect, weight in self._uncut[row]]
            entries += [(row, column + number, block.span) for number, block in enumerate(blocks)]
            column += len(blocks)
        rows, columns, values = np.array(entries).T
        rows, columns = rows.astype(np.int64), columns.astype(np.int64)
        return Weights(rows, columns, values / self.original.error_units[rows], (len(self.blocks), column))

    @cached_property
    def problem(self) -> Problem:
        """The same observables, with one effect for each block after the effects that are left."""
        original = self.original
        if not any(self.blocks):
            return original
        effects = [original.effects[effect] for effect in self._kept_effects]
        observables = tuple(self._reworded(row, effects) for row in range(len(self.blocks)))
        return replace(
            original,
            qubits=max(original.qubits, *(effect.flag + 1 for effect in effects)),
            effects=tuple(effects),
            observables=observables,
            # No two effects ever meet on a copy.
            commutators=Unknown(len(effects)),
            as_given=original,
        )

    @property
    def notes(self) -> tuple[str, ...]:
        widths = [len(block.qubits) for blocks in self.blocks for block in blocks]
        if not widths:
            return ()
        gathered = f"{counted(len(widths), 'block')} of up to {counted(max(widths), 'qubit')}"
        return (Information(f"Terms are gathered into {gathered}. A block is measured as one matrix."),)

    def _reworded(self, row: int, effects: list[Effect]) -> Observable:
        """The observable on the new effects. Those of its blocks are appended to `effects`."""
        original, observable = self.original, self.original.observables[row]
        weights = [(self._kept_effects[effect], weight) for effect, weight in self._uncut[row]]
        constants = [observable.offset]
        for number, block in enumerate(self.blocks[row], 1):
            form = Hermitian(f"{observable.name}, block {number}", block.matrix, block.qubits)
            # Each block has copies of its own, so all can use the same ancilla.
            matrix = marked(form, WorkQubits(original.qubits, original.qubits))
            assert matrix.projector, "a sum of different Paulis is no constant"
            weights.append((len(effects), matrix.high - matrix.low))
            effects.append(matrix.projector[0])
            # The offset had −weight for each term, because ⟨P⟩ = 2p − 1.
            constants += [matrix.low, *(weight for _, weight in block.terms)]
        return replace(observable, offset=math.fsum(constants), weights=tuple(weights))

    @cached_property
    def _uncut(self) -> list[list[tuple[int, float]]]:
        """For each observable, its weights on the effects that are in none of its blocks."""
        effects, uncut = self.original.effects, []
        for observable, blocks in zip(self.original.observables, self.blocks, strict=True):
            in_blocks = {pauli for block in blocks for pauli, _ in block.terms}
            uncut.append([term for term in observable.weights if effects[term[0]].pauli not in in_blocks])
        return uncut

    @cached_property
    def _kept_effects(self) -> dict[int, int]:
        """The new number of each effect that some observable still needs."""
        kept = sorted({effect for terms in self._uncut for effect, _ in terms})
        return {effect: number for number, effect in enumerate(kept)}


# A plan, its baseline and its fit to a machine all ask for the same cut.
@lru_cache(maxsize=4)
def best_cut(problem: Problem, max_qubits: int) -> Cut:
    """The narrowest blocks that need nearly the fewest copies. The choice does not depend on ε."""
    cuts = [Cut.none(problem)]
    terms = sum(len(observable.weights) for observable in problem.observables if len(observable.weights) > 1)
    if not terms or max(terms, len(problem.effects)) > _MAX_EFFECTS:
        return cuts[0]
    cuts += [Cut.of(problem, qubits) for qubits in range(1, max_qubits + 1)]
    copies = [_relative_copies(cut.weights) for cut in cuts]
    return next(cut for cut, count in zip(cuts, copies, strict=True) if count <= _COPIES_SLACK * min(copies))


def _relative_copies(weights: Weights) -> float:
    """The least Σ n with Σ weight²/n ≤ 1 for every observable, which the copies for any ε follow."""
    loads = replace(weights, values=weights.values**2 / weights.values.max() ** 2)
    return float(cheapest_counts(loads, np.full(weights.shape[1], 1e-12)).sum() * weights.values.max() ** 2)


def _is_narrower_than_its_terms(block: Block) -> bool:
    return block.span < _MAX_RANGE_RATIO * 2 * sum(abs(weight) for _, weight in block.terms)
