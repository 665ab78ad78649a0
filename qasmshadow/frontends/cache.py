"""A bounded cache, so that a loop's memory stays flat."""

from collections.abc import Hashable
from typing import Generic, TypeVar

Value = TypeVar("Value")


class RecentCache(Generic[Value]):
    """Holds the entries that were used last. Threads may share it: at worst a value is made twice.

    >>> cache = RecentCache(2)
    >>> cache.put("a", 1), cache.put("b", 2), cache.get("a"), cache.put("c", 3), cache.get("b")
    (1, 2, 1, 3, None)
    """

    def __init__(self, size: int) -> None:
        self._size = size
        self._entries: dict[Hashable, Value] = {}

    def get(self, key: Hashable) -> Value | None:
        value = self._entries.pop(key, None)
        if value is not None:
            self._entries[key] = value
        return value

    def put(self, key: Hashable, value: Value) -> Value:
        self._entries.pop(key, None)
        self._entries[key] = value
        for oldest in list(self._entries)[: -self._size]:
            self._entries.pop(oldest, None)
        return value

    def __len__(self) -> int:
        return len(self._entries)
