"""Applying a rewrite of straight-line code to every block of a program."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

from qasmshadow.ir.nodes import Block, Call, Gate, Leaf, Program
from qasmshadow.ir.walk import blocks_of, rewritten

Body = tuple[Gate | Call, ...]
LeafT = TypeVar("LeafT", bound=Leaf)


def rewrite_blocks(program: Program, rewrite: Callable[[Iterable[Gate | Call]], Body]) -> Program:
    """Rewrite each block once, however often it is called. Blocks left empty disappear."""
    new_blocks: dict[Block, Block] = {}

    def relinked(leaf: LeafT) -> list[LeafT | Call]:
        if not isinstance(leaf, Call):
            return [leaf]
        block = new_blocks[leaf.block]
        return [Call(block, leaf.qubits)] if block.body else []

    for block in blocks_of(program.body):
        steps = [step for leaf in block.body for step in relinked(leaf)]
        new_blocks[block] = replace(block, body=rewrite(steps))
    return replace(program, body=rewritten(program.body, relinked))
