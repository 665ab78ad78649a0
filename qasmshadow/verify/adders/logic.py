"""Boolean functions as reduced ordered binary decision diagrams. Equal functions are equal numbers."""

from collections.abc import Sequence

# Twice a node's number, plus 1 if the node is negated.
Function = int
FALSE, TRUE = 0, 1


class Logic:
    """Later variables stand nearer the root. Then each step of a running sum reuses the nodes of the last.

    >>> logic = Logic()
    >>> a, b = logic.variable(0), logic.variable(1)
    >>> logic.plus([a, FALSE], b, 1) == [logic.xor(a, b), logic.both(a, b)]
    True
    """

    def __init__(self) -> None:
        # Each node's variable, and the functions that remain where that is 0 and where it is 1.
        self._nodes: list[tuple[int, Function, Function]] = [(-1, FALSE, FALSE)]
        self._numbers: dict[tuple[int, Function, Function], Function] = {}
        self._results: dict[tuple[bool, Function, Function], Function] = {}

    @property
    def work(self) -> int:
        """The results that it has computed and keeps."""
        return len(self._results)

    def variable(self, number: int) -> Function:
        return self._node(number, FALSE, TRUE)

    def both(self, left: Function, right: Function) -> Function:
        if left > right:
            left, right = right, left
        if left in (TRUE, right):
            return right
        if left in (FALSE, right ^ 1):
            return FALSE
        return self._combined(False, left, right)

    def xor(self, left: Function, right: Function) -> Function:
        if left > right:
            left, right = right, left
        if left <= TRUE or left >> 1 == right >> 1:
            return left ^ right
        return self._combined(True, left & ~1, right & ~1) ^ (left ^ right) & 1

    def plus(self, bits: Sequence[Function], condition: Function, amount: int) -> list[Function]:
        """The bits of a number, lowest first, after `amount` is added to it where `condition` holds."""
        total, carry = [], FALSE
        for place, bit in enumerate(bits):
            addend = condition if amount >> place & 1 else FALSE
            half = self.xor(bit, addend)
            total.append(self.xor(half, carry))
            carry = self.xor(self.both(bit, addend), self.both(half, carry))
        return total

    def number(self, bits: Sequence[Function], raised: int | None = None) -> int:
        """The value of these bits, lowest first, where all variables but `raised` are 0."""
        total = 0
        for place, function in enumerate(bits):
            while function > TRUE:
                variable, low, high = self._nodes[function >> 1]
                function = (high if variable == raised else low) ^ function & 1
            total += function << place
        return total

    def _node(self, variable: int, low: Function, high: Function) -> Function:
        if low == high:
            return low
        negated = low & 1
        node = variable, low ^ negated, high ^ negated
        if node not in self._numbers:
            self._numbers[node] = 2 * len(self._nodes)
            self._nodes.append(node)
        return self._numbers[node] ^ negated

    def _combined(self, is_xor: bool, left: Function, right: Function) -> Function:
        result = self._results.get((is_xor, left, right))
        if result is None:
            variable = max(self._nodes[left >> 1][0], self._nodes[right >> 1][0])
            left_low, left_high = self._branches(left, variable)
            right_low, right_high = self._branches(right, variable)
            operation = self.xor if is_xor else self.both
            result = self._node(variable, operation(left_low, right_low), operation(left_high, right_high))
            self._results[is_xor, left, right] = result
        return result

    def _branches(self, function: Function, variable: int) -> tuple[Function, Function]:
        top, low, high = self._nodes[function >> 1]
        return (low ^ function & 1, high ^ function & 1) if top == variable else (function, function)
