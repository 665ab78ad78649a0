"""The search for groups: add those that would gain more than the ones at hand, and drop idle ones."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qasmshadow.methods.clifford.best_split import MIXING, Solution, Splitter
from qasmshadow.methods.groups.colouring import Conflicts
from qasmshadow.methods.groups.grouping import setting_for
from qasmshadow.methods.groups.partitions import conflicts_of
from qasmshadow.pauli.bit_sets import members, unpacked
from qasmshadow.support.arrays import Floats
from qasmshadow.support.progress import progress

# A new group must gain this many times what its shots gain now.
_MIN_USEFULNESS = 1.02
# The search ends when so many rounds together have gained less than this.
_PATIENCE, _MIN_GAIN = 4, 0.005
# A group that is still open after so many pivots is completed without regard to the variance.
_MOST_PIVOTS = 200
# A group is dropped if its share is under this part of the mean, or its shots under so many times its fee.
_IDLE_SHARE, _IDLE_FEES = 0.1, 2


@dataclass(frozen=True)
class Budget:
    """The shots of a run, and what its circuits cost."""

    shots: int
    # The fee for each, in shots.
    circuit_cost: float
    max_circuits: float
    two_qubit_error: float

    def cost(self, variance: float, circuits: int) -> float:
        """In proportion to the shots and fees that a given standard error takes."""
        return variance * (1 + self.circuit_cost * circuits / self.shots)


class Search:
    """Column generation, with a seed of its own."""

    def __init__(self, splitter: Splitter, budget: Budget, kind: str, gather: bool) -> None:
        self._splitter, self._budget, self._kind, self._gather = splitter, budget, kind, gather
        self._rng = np.random.default_rng(0)

    def improved(self, start: Solution, rounds: int, tries: int) -> Solution:
        """The cheapest solution that so many rounds find, each of which grows so many groups."""
        best, costs = start, [self._cost(start)]
        with progress("Searching for groups", rounds) as advance:
            for _ in range(rounds):
                found = self._round(best, tries)
                if len(found.settings) <= self._budget.max_circuits and self._cost(found) < costs[-1]:
                    best = found
                costs.append(self._cost(best))
                advance(1)
                if len(costs) > _PATIENCE and costs[-1] > (1 - _MIN_GAIN) * costs[-1 - _PATIENCE]:
                    break
        return self._splitter.solved(self._pruned(best), 8, self._budget.shots)

    def _cost(self, solution: Solution) -> float:
        return self._budget.cost(solution.variance, len(solution.settings))

    def _round(self, solution: Solution, tries: int) -> Solution:
        splitter, shots = self._splitter, self._budget.shots
        duals, tried = splitter.priced_duals(solution), []
        for group in sorted({self._grown(solution, duals) for _ in range(tries)}):
            setting = setting_for(splitter.problem, list(members(group)), gather=self._gather)
            tried.append(splitter.information(setting))
        gains = splitter.usefulness(tried, solution)
        fresh = [each for each, gain in zip(tried, gains, strict=True) if gain > _MIN_USEFULNESS]
        if not fresh:
            return solution
        shares = np.append(solution.shares, np.full(len(fresh), 0.5 / len(solution.shares)))
        wider = splitter.solved(
            replace(solution, settings=(*solution.settings, *fresh), shares=shares), 4, shots
        )
        return splitter.solved(self._pruned(wider), 2, shots)

    def _pruned(self, solution: Solution) -> Solution:
        """Without the groups of least share, as long as every term is still read."""
        budget, kept = self._budget, np.ones(len(solution.shares), bool)
        readers = np.bincount(np.concatenate([each.terms for each in solution.settings]))
        least = max(_IDLE_SHARE / len(kept), _IDLE_FEES * budget.circuit_cost / budget.shots)
        for number in np.argsort(solution.shares, kind="stable").tolist():
            if solution.shares[number] >= least and kept.sum() <= budget.max_circuits:
                break
            terms = solution.settings[number].terms
            if (readers[terms] > 1).all():
                readers[terms] -= 1
                kept[number] = False
        settings = tuple(solution.settings[number] for number in np.flatnonzero(kept))
        return replace(solution, settings=settings, shares=solution.shares[kept])

    def _grown(self, solution: Solution, duals: Floats) -> int:
        """A set of effects with a large yᵀ·C⁻¹·y, by a Cholesky decomposition of C with greedy, noisy pivots.

        Half of the groups take their first few pivots from a group at hand, and so are close to it.
        """
        splitter, rng, conflicts = self._splitter, self._rng, self._conflicts
        purity, effects, rows = 1 - MIXING, splitter.effects, splitter.rows
        in_parent, inherited = np.zeros(len(effects), bool), 0
        if rng.random() < 0.5:
            in_parent[solution.settings[rng.integers(len(solution.settings))].terms] = True
            inherited = 1 + int(rng.integers(max(2, splitter.problem.qubits // 2)))
        means = purity * splitter.covariances.means(effects)
        # For each term that can still join: y and the variance, less what the pivots so far explain of them.
        candidates = np.array([duals, 1 - means**2, means, rng.lognormal(0, 1.5, len(effects))])
        factor, allowed = np.zeros((0, len(effects))), (1 << len(conflicts)) - 1
        for _ in range(_MOST_PIVOTS):
            residuals, variances, means, luck = candidates
            gains = luck * residuals**2 / variances
            pivot = (gains * in_parent if inherited > 0 and in_parent.any() else gains).argmax()
            effect, kept = effects[pivot], np.arange(len(effects)) != pivot
            if conflicts[effect] & allowed:
                allowed &= ~conflicts[effect]
                inherited -= 1
                kept &= unpacked([allowed], len(conflicts))[0, effects] == 1
                if not any(conflicts[member] & allowed for member in members(allowed)):
                    break
            if not kept.any():
                break
            column = purity * splitter.covariances.products(effect, effects) - means[pivot] * means
            column = (column * (rows == rows[pivot]) - factor[:, pivot] @ factor) / np.sqrt(variances[pivot])
            residuals -= column * residuals[pivot] / np.sqrt(variances[pivot])
            variances -= column**2
            effects, rows, in_parent = effects[kept], rows[kept], in_parent[kept]
            candidates, factor = candidates[:, kept], np.vstack([factor, column])[:, kept]
        # Whatever conflicts are left are settled in order.
        for member in members(allowed):
            if allowed >> member & 1:
                allowed &= ~conflicts[member]
        return allowed

    @cached_property
    def _conflicts(self) -> Conflicts:
        problem = self._splitter.problem
        return conflicts_of(problem, self._kind, list(range(len(problem.effects))))
