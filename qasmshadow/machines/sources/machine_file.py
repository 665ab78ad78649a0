"""Our own description of a machine, as a JSON file. Its JSON Schema is made from these models."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from qasmshadow.formats.targets import DYNAMIC, TARGETS, Wiring
from qasmshadow.machines.machine import Errors, Limits, Machine, Tariff
from qasmshadow.machines.sources.listed import DEAD, MAX_QUBITS, native_target, routed_machine, working_parts
from qasmshadow.support.errors import InputError, unknown_name
from qasmshadow.support.printable import one_line
from qasmshadow.support.text import excerpt

Label = Annotated[int, Field(ge=0, lt=MAX_QUBITS)]
Count = Annotated[int, Field(ge=1)]
Typical = Annotated[float, Field(ge=0, lt=DEAD)]
Chance = Annotated[float, Field(ge=0, le=1)]
Price = Annotated[float, Field(ge=0)]


class _Entry(BaseModel):
    model_config = ConfigDict(
        extra="forbid", strict=True, allow_inf_nan=False, use_attribute_docstrings=True, defer_build=True
    )


class Flips(_Entry):
    """Unequal readout errors."""

    p01: Chance
    """The chance of reading 1 for 0."""
    p10: Chance
    """The chance of reading 0 for 1."""


class QubitErrors(_Entry):
    """One qubit's own errors. From 0.5 up, the qubit is dead."""

    one_qubit: Chance | None = None
    readout: Chance | Flips | None = None
    reset: Chance | None = None


class ErrorRates(_Entry):
    """Gate errors are average infidelities, and rz is free."""

    one_qubit: Typical | None = None
    """Of each one-qubit gate."""
    two_qubit: Typical | None = None
    """Of each two-qubit gate."""
    readout: Typical | Flips | None = None
    """The chance that a measured bit flips."""
    reset: Typical | None = None
    """The chance that a reset leaves 1. Without this key, a reset fails as often as a readout."""
    qubits: dict[str, QubitErrors] = {}
    """For single qubits, by label: {"3": {"one_qubit": 0.001, "readout": 0.05}}."""
    edges: dict[str, Chance] = {}
    """For single edges: {"3-4": 0.02}. From 0.5 up, the coupler is dead."""


class SizeLimits(_Entry):
    """How large one program may be."""

    max_gates: Count | None = None
    max_two_qubit_gates: Count | None = None
    max_gate_shots: Count | None = None
    """Gates times shots."""
    max_program_bytes: Count | None = None
    min_shots: Count = 1
    max_shots: Count = Machine.max_shots


class Prices(_Entry):
    """In USD."""

    shot: Price
    task: Price = 0.0
    """For each program that is sent."""


class MachineFile(_Entry):
    """Qubits, their couplers, their gates and their errors."""

    model_config = ConfigDict(title="qasmshadow machine")

    schema_address: str | None = Field(None, alias="$schema")
    """Where an editor finds this schema."""
    name: Annotated[str, Field(min_length=1, max_length=200)] | None = None
    """The default is the file's name."""
    description: str | None = None
    qubits: Annotated[int, Field(ge=1, le=MAX_QUBITS)] | Annotated[list[Label], Field(min_length=1)]
    """How many, labelled from 0. Or their labels."""
    gates: list[str]
    """The native gates, such as rz, sx, x and cz. Those that programs have no use for are ignored."""
    edges: list[Annotated[list[Label], Field(min_length=2, max_length=2)]] | None = None
    """The coupled pairs. Without this key, every pair is coupled."""
    directed: bool = False
    """Whether cx and ecr work only from the first qubit of an edge to the second."""
    quarter_turns: bool = False
    """Whether rx takes only pi/2, -pi/2 and pi."""
    dynamic: bool = False
    """Whether it has reset and mid-circuit measurement."""
    errors: ErrorRates | None = None
    limits: SizeLimits = SizeLimits.model_construct()
    price: Prices | None = None


_MODEL_AT: dict[str, type[_Entry]] = {
    "errors": ErrorRates,
    "limits": SizeLimits,
    "price": Prices,
    "qubits": QubitErrors,
    "readout": Flips,
}


def read_machine_file(content: Any, place: str, default_name: str) -> Machine:
    """The machine that a file's JSON describes.

    >>> line = {"qubits": 3, "gates": ["rz", "sx", "cz"], "edges": [[0, 1], [2, 1]]}
    >>> sorted(read_machine_file(line, "line.json", "line").edges)
    [(0, 1), (1, 2)]
    """
    try:
        stated = MachineFile.model_validate(_whole_numbers(content))
    except ValidationError as error:
        raise InputError(
            f"{place}: {_first_fault(error)} `qasmshadow schema --machine` gives the format."
        ) from None
    labels = range(stated.qubits) if isinstance(stated.qubits, int) else stated.qubits
    if conflict := next(_conflicts(stated, set(labels)), None):
        raise InputError(f"{place}: {conflict}")

    wiring, errors = _working_parts(stated, labels)
    target = native_target(
        one_line(stated.name or default_name),
        TARGETS["qasm3-flat"],
        wiring,
        stated.gates,
        features=DYNAMIC if stated.dynamic else frozenset(),
        quarter_turns=stated.quarter_turns,
    )
    price = stated.price
    return replace(
        routed_machine(target, errors),
        limits=Limits(**stated.limits.model_dump(exclude={"min_shots", "max_shots"})),
        min_shots=stated.limits.min_shots,
        max_shots=stated.limits.max_shots,
        tariff=Tariff(Decimal(str(price.shot)), "shot", Decimal(str(price.task))) if price else Tariff(),
    )


def _working_parts(stated: MachineFile, labels: Collection[int]) -> tuple[Wiring, Errors | None]:
    rates = stated.errors or ErrorRates()
    by_qubit = {int(label): entry for label, entry in rates.qubits.items()}
    readout: dict[int, float | Flips] = {}
    if isinstance(rates.readout, Flips):
        readout = dict.fromkeys(labels, rates.readout)
    readout |= {qubit: entry.readout for qubit, entry in by_qubit.items() if entry.readout is not None}
    by_pair = {_pair(key): error for key, error in rates.edges.items()}
    return working_parts(
        labels,
        None if stated.edges is None else [(a, b) for a, b in stated.edges],
        directed=stated.directed,
        one_qubit={
            qubit: entry.one_qubit for qubit, entry in by_qubit.items() if entry.one_qubit is not None
        },
        two_qubit={(b, a): error for (a, b), error in by_pair.items()} | by_pair,
        readout={qubit: _both_ways(flips) for qubit, flips in readout.items()},
        reset={qubit: entry.reset for qubit, entry in by_qubit.items() if entry.reset is not None},
        typical={
            "one_qubit": rates.one_qubit,
            "two_qubit": rates.two_qubit,
            "readout": None if isinstance(rates.readout, Flips) else rates.readout,
            "reset": rates.reset,
        },
    )


def _whole_numbers(node: Any) -> Any:
    """JSON has one kind of number, and people write a million as 1e6. Python's callers write tuples."""
    if isinstance(node, dict):
        return {str(key): _whole_numbers(value) for key, value in node.items()}
    if isinstance(node, list | tuple):
        return list(map(_whole_numbers, node))
    return int(node) if isinstance(node, float) and node.is_integer() else node


def _both_ways(flips: float | Flips) -> tuple[float, float]:
    return (flips.p01, flips.p10) if isinstance(flips, Flips) else (flips, flips)


def _pair(key: str) -> tuple[int, int]:
    first, second = key.split("-")
    return int(first), int(second)


def _conflicts(stated: MachineFile, labels: set[int]) -> Iterator[str]:
    known = f"The qubits are {_listed(labels)}."
    if isinstance(stated.qubits, list) and len(labels) < len(stated.qubits):
        yield "qubits: a label is listed twice. List each once."
    for number, edge in enumerate(stated.edges or ()):
        if edge[0] == edge[1] or not labels.issuperset(edge):
            yield f"edges[{number}]: {edge} does not join two different qubits of this machine. {known}"
    if stated.directed and stated.edges is None:
        yield '"directed" needs "edges". List them, or leave it out.'
    if stated.limits.min_shots > stated.limits.max_shots:
        yield "limits: min_shots is above max_shots. Lower it."
    if stated.errors is None:
        return
    for key in stated.errors.qubits:
        if not re.fullmatch(r"[0-9]{1,6}", key) or int(key) not in labels:
            yield f"errors.qubits: {excerpt(key)} is no qubit of this machine. {known}"
    edges = None if stated.edges is None else set(map(frozenset, stated.edges))
    for key in stated.errors.edges:
        ends = frozenset(_pair(key) if re.fullmatch(r"[0-9]{1,6}-[0-9]{1,6}", key) else ())
        if len(ends) < 2 or not ends <= labels or (edges is not None and ends not in edges):
            yield f'errors.edges: {excerpt(key)} is no edge of this machine. Name one like "0-1".'


def _listed(labels: set[int]) -> str:
    first, last = min(labels), max(labels)
    return f"{first} to {last}" if last - first + 1 == len(labels) else excerpt(sorted(labels))


def _first_fault(error: ValidationError) -> str:
    # A misspelt key also makes the right one missing; the spelling is the cause. Of the ways to read a
    # value that has two forms, the one that got further is meant.
    fault = min(
        error.errors(include_url=False),
        key=lambda one: (one["type"] != "extra_forbidden", one["type"].endswith("_type"), -len(one["loc"])),
    )
    steps = [step for step in fault["loc"] if isinstance(step, int) or not re.match(_FORM_TAG, step)]
    if fault["type"] == "extra_forbidden":
        model = next((_MODEL_AT[step] for step in steps[-2::-1] if step in _MODEL_AT), MachineFile)
        keys = [field.alias or name for name, field in model.model_fields.items()]
        return f"{_path(steps[:-1])}{unknown_name('key', str(fault['loc'][-1])[:60], keys)}"
    if fault["type"] == "missing":
        return f'{_path(steps[:-1])}the key "{steps[-1]}" is missing.'
    expected = "should be an object" if fault["type"] == "model_type" else fault["msg"].partition(" ")[2]
    return f"{_path(steps) or 'the machine '}{expected}, but is {excerpt(fault['input'])}."


# How pydantic names the form that it tried.
_FORM_TAG = r"constrained-|list\[|Flips$"


def _path(steps: Iterable[int | str]) -> str:
    path = "".join(f"[{step}]" if isinstance(step, int) else f".{one_line(step)[:60]}" for step in steps)
    return f"{path[1:]}: " if path else ""
