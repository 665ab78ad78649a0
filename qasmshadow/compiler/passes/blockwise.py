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
        return [leaf if block is leaf.block else Call(block, leaf.qubits)] if block.body else []

    for block in blocks_of(program.body):
        body = rewrite([step for leaf in block.body for step in relinked(leaf)])
        new_blocks[block] = block if body == block.body else replace(block, body=body)
    if all(new is old and old.body for old, new in new_blocks.items()):
        return program
    return replace(program, body=rewritten(program.body, relinked))
