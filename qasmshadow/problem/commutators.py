"""Upper bounds on ‖[A, B]‖ for each pair of effects: symmetric, at most 1/2, and 0 where they commute."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qasmshadow.ir.pauli import Pauli
from qasmshadow.pauli.bit_sets import packed, unpacked
from qasmshadow.pauli.table import PauliTable
from qasmshadow.support.arrays import Floats, Integers


class Commutators(ABC):
    """Read like a matrix, a row at a time: `bounds[i]`, `bounds[i, j]` or `bounds[i, :j]`.

    Only `Tabulated` holds the matrix. The others have a bit for each pair, and none until it is asked for.

    >>> bounds = PauliCommutators([Pauli.from_label(label) for label in ("X0", "Z0", "Z0 Z1")])
    >>> bounds[0].tolist(), bin(bounds.clashes[0])
    ([0.0, 0.5, 0.5], '0b110')
    """

    @abstractmethod
    def __len__(self) -> int: ...

    @cached_property
    def clashes(self) -> list[int]:
        """For each effect, the set of those that may not commute with it: bit j stands for effect j."""
        return [self._clashes(effect) for effect in range(len(self))]

    @abstractmethod
    def _clashes(self, effect: int) -> int: ...

    def _row(self, effect: int) -> Floats:
        return np.asarray(unpacked([self.clashes[effect]], len(self))[0] / 2)

    def __getitem__(self, key: Any) -> Any:
        return self._row(key[0])[key[1]] if isinstance(key, tuple) else self._row(key)

    def doubled_rows(self, effects: range, columns: int) -> NDArray[Any]:
        """Twice the bounds of these effects with the first so many. Bytes if each is 0 or 1, else floats."""
        kept = (1 << columns) - 1
        return unpacked([self.clashes[effect] & kept for effect in effects], columns)

    def among(self, effects: Sequence[int]) -> "Tabulated":
        """The bounds for a few of the effects, in the order given."""
        return Tabulated(np.array([self._row(effect)[list(effects)] for effect in effects]))

    def worst_pair(self) -> tuple[int, int]:
        """The first pair with the largest bound, or (0, 0) if all commute."""
        first = next((effect for effect, others in enumerate(self.clashes) if others), 0)
        return first, int(self._row(first).argmax())


class PauliCommutators(Commutators):
    """The projectors of two Paulis have 1/2 if the Paulis anticommute, and else 0."""

    def __init__(self, paulis: Sequence[Pauli]) -> None:
        self._paulis = paulis

    def __len__(self) -> int:
        return len(self._paulis)

    def _clashes(self, effect: int) -> int:
        return self._table.anticommuting(self._paulis[effect])

    @cached_property
    def _table(self) -> PauliTable:
        return PauliTable.of(self._paulis)


class Unknown(Commutators):
    """Every pair may be as far from commuting as any can."""

    def __init__(self, effects: int) -> None:
        self._effects = effects

    def __len__(self) -> int:
        return self._effects

    def _clashes(self, effect: int) -> int:
        return (1 << self._effects) - 1 - (1 << effect)


class Tabulated(Commutators):
    """Any bounds, as a full matrix."""

    def __init__(self, table: Floats) -> None:
        self.table = table

    def __len__(self) -> int:
        return len(self.table)

    def _clashes(self, effect: int) -> int:
        return packed(self.table[effect] > 0)

    def _row(self, effect: int) -> Floats:
        return np.asarray(self.table[effect])

    def doubled_rows(self, effects: range, columns: int) -> NDArray[Any]:
        return 2 * self.table[effects.start : effects.stop, :columns]

    def worst_pair(self) -> tuple[int, int]:
        return divmod(int(self.table.argmax()), len(self))


def grouped(rows: NDArray[Any], labels: Integers, groups: int) -> Floats:
    """Each row's sums over the columns that have the same label, from 0 to `groups` − 1.

    >>> grouped(np.array([[1.0, 2.0, 4.0]]), np.array([2, 0, 2]), 3).tolist()
    [[2.0, 0.0, 5.0]]
    """
    sums = np.zeros((len(rows), groups))
    if len(labels):
        order = np.argsort(labels, kind="stable")
        used, starts = np.unique(labels[order], return_index=True)
        exact = float if rows.dtype == float else np.uint32
        sums[:, used] = np.add.reduceat(rows.take(order, axis=1), starts, axis=1, dtype=exact)
    return sums
