"""One setting's variants under several mitigations. The leaves of the tree are its programs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from qasmshadow.design.setting import Setting
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.mitigation.mitigation import Case, Mitigation, Variant


@dataclass(frozen=True, eq=False)
class Node:
    """A case, with its variants under the next mitigation. A program has none."""

    case: Case
    mitigation: Mitigation | None = None
    variants: Sequence[Variant] = ()
    children: Sequence["Node"] = ()


@dataclass(frozen=True, eq=False)
class Leaf:
    """A program, and what the variants above it say of it."""

    node: Node
    weight: float = 1.0
    scatter: float = 1.0
    # From the program up to the method's setting.
    undos: tuple[Callable[[Outcomes], Outcomes], ...] = ()
    # Its place in the run. The last mitigation's variants change slowest, so all noise levels see any drift.
    order: tuple[float, ...] = ()

    @property
    def setting(self) -> Setting:
        return self.node.case.setting

    @property
    def base(self) -> int:
        """The number of the method's setting."""
        return self.node.case.path[0]

    @property
    def share(self) -> float:
        """Its shots for each of the method's. In this proportion they give the least variance."""
        return abs(self.weight) * self.scatter


def expanded(case: Case, mitigations: Sequence[Mitigation], shared: dict[str, Node] | None = None) -> Node:
    """The tree of one of the method's settings."""
    if not mitigations:
        return Node(case)
    shared = {} if shared is None else shared
    variants, children = mitigations[0].expand(case), []
    for number, variant in enumerate(variants):
        child = shared.get(variant.shared_as or "")
        if child is None:
            inner = replace(case, setting=variant.setting, path=(*case.path, number))
            child = expanded(inner, mitigations[1:], shared)
        if variant.shared_as:
            shared[variant.shared_as] = child
        children.append(child)
    return Node(case, mitigations[0], variants, children)


def programs_of(trees: Sequence[Node]) -> list[Leaf]:
    """In running order: the first program of each setting, and then all others interleaved."""
    firsts, others = [], []
    for tree in trees:
        distinct: dict[Node, Leaf] = {}
        for leaf in _leaves(tree):
            earlier = distinct.get(leaf.node)
            distinct[leaf.node] = replace(earlier, weight=earlier.weight + leaf.weight) if earlier else leaf
        first, *rest = distinct.values()
        firsts.append(first)
        others += rest
    return [*firsts, *sorted(others, key=lambda leaf: leaf.order)]


def _leaves(node: Node) -> Iterator[Leaf]:
    if node.mitigation is None:
        yield Leaf(node)
    for number, (variant, child) in enumerate(zip(node.variants, node.children, strict=True)):
        for leaf in _leaves(child):
            order = leaf.order
            if variant.time is not None:
                order = (variant.time, *order)
            elif len(node.variants) > 1:
                order = (*order, (number + 0.5) / len(node.variants))
            undos = (*leaf.undos, variant.undo) if variant.undo else leaf.undos
            yield Leaf(leaf.node, leaf.weight * variant.weight, leaf.scatter * variant.scatter, undos, order)
