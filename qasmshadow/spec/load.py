"""Loading a spec from a file or a mapping."""

import hashlib
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

from qasmshadow.ir.angles import Point
from qasmshadow.spec.checks import checked_choice, checked_document
from qasmshadow.spec.document import Document, FamilyEntry, ReadoutRates
from qasmshadow.spec.entries import EntryReader
from qasmshadow.spec.families import Family
from qasmshadow.spec.forms import ObservableForm, State, UserCircuit
from qasmshadow.spec.numbering import Numbering
from qasmshadow.spec.objects.plain import plain_spec
from qasmshadow.spec.sweep import sweep_points
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath
from qasmshadow.support.limits import MAX_EFFECTS
from qasmshadow.support.notes import Information
from qasmshadow.support.text import decode_text, excerpt, parse_json, read_bytes


@dataclass(frozen=True, eq=False)
class Spec:
    """A checked spec, with its files read. docs/reference/spec.md describes the keys."""

    state: State = field(repr=False)
    observables: tuple[ObservableForm, ...] = field(repr=False)
    # Runs of observables that one entry stands for.
    families: tuple[Family, ...] = field(repr=False)
    numbering: Numbering = field(repr=False)
    # For each observable, what the user promises of it.
    variances: tuple[float | None, ...] = field(repr=False)
    # For each observable, its own epsilon or else the spec's. Empty if there is none at all.
    epsilons: tuple[float, ...] = field(repr=False)
    # The Hartree–Fock state in the observables' encoding, a bit for each qubit with qubit 0 on the left.
    # None unless the spec settles the electrons and the encoding.
    hartree_fock: str | None
    # The state's inputs that stay open, their planning guess if there is one, and the points to run.
    parameters: tuple[str, ...]
    guess: Point | None
    sweep: tuple[Point, ...] = field(repr=False)
    description: str | None
    algorithm: str
    grouping: str | None
    planning_state: State | Literal["cisd", "hartree-fock"] | None = field(repr=False)
    max_circuits: int | None
    sums: str | None
    mitigation: str | list[str]
    # None when the user named none.
    layout: str | None
    pointer_batch: int
    coupling: Literal["rotations", "adder"] | None
    copy_batch: int | None
    preparation_t_gates: float | None
    copies: int | None
    pointer: dict[str, Any] | None
    epsilon: float | None
    delta: float
    readout_error: ReadoutRates | None
    # What messages call the spec: its path, if it has one.
    place: str
    # Of the file's bytes, or of a mapping's canonical JSON. Overrides do not change it.
    sha256: str
    # By each path as the spec writes it.
    file_hashes: dict[str, str]
    notes: tuple[str, ...]
    _inlined_json: str = field(repr=False)

    def self_contained(self) -> dict[str, Any]:
        """The same spec as JSON-ready data that needs no file and no library, with overrides applied."""
        content: dict[str, Any] = json.loads(self._inlined_json)
        return content


SpecSource = StrPath | Mapping[str, Any] | Spec


def load_spec(source: SpecSource, *, algorithm: str | None = None, layout: str | None = None) -> Spec:
    """Read and check a spec. `algorithm` and `layout` override its own."""
    asked = {"algorithm": algorithm, "layout": layout and checked_choice("layout", layout)}
    overrides = {key: value for key, value in asked.items() if value is not None}
    if isinstance(source, Spec):
        return _overridden(source, overrides) if overrides else source
    notes: list[str] = []
    if isinstance(source, Mapping):
        content, place, folder = plain_spec(source, notes), "spec", Path()
        hashed = json.dumps(content, sort_keys=True).encode()
    elif isinstance(source, str | os.PathLike):
        hashed, place, folder = read_bytes(source), os.fspath(source), Path(source).parent
        content = parse_json(decode_text(hashed, place, notes), place)
    else:
        raise InputError(f"a spec is a path or a mapping, not {excerpt(source)}.")
    document = checked_document(content | overrides if isinstance(content, dict) else content, place)
    return read_document(document, folder, place, hashlib.sha256(hashed).hexdigest(), notes)


def _overridden(spec: Spec, overrides: dict[str, str]) -> Spec:
    content = spec.self_contained() | overrides
    document = checked_document(content, spec.place)
    return replace(
        spec, algorithm=document.algorithm, layout=document.layout, _inlined_json=json.dumps(content)
    )


def read_document(document: Document, folder: Path, place: str, sha256: str, notes: list[str]) -> Spec:
    """With the files that it names, which are relative to `folder`."""
    reader = EntryReader(document, folder, place)
    observables: list[ObservableForm] = []
    variances: list[float | None] = []
    epsilons: list[float] = []
    families: list[Family] = []
    for index, entry in enumerate(document.observables):
        where, sensitivity = f"{place}: observables[{index}]", 1.0
        if isinstance(entry, FamilyEntry):
            families.append(replace(reader.family(entry, where), first=len(observables)))
            observables += families[-1].members()
            sensitivity = families[-1].sensitivity
        else:
            observables += reader.observables(entry, index, where)
        variances += [None if isinstance(entry, str) else entry.variance] * (
            len(observables) - len(variances)
        )
        epsilon = getattr(entry, "epsilon", None) or document.epsilon
        epsilons += [epsilon / sensitivity] * (len(observables) - len(epsilons)) if epsilon else []
        if len(observables) > MAX_EFFECTS:
            raise InputError(f"{place}: more values to report than the limit of {MAX_EFFECTS:,}.")
    planning_state = reader.planning_state(document.planning_state, f"{place}: planning_state")
    reader.order.require_settled(reader.state)

    inlined = reader.inlined(document)
    inlined["observables"] = [reader.inlined(entry) for entry in document.observables]
    # It points at a file too.
    inlined.pop("schema_address", None)
    if document.sweep:
        notes.append(
            Information("in a sweep, the shots, the copies, a plan's price and δ are for each point.")
        )
    circuit = reader.state if isinstance(reader.state, UserCircuit) else UserCircuit(0, ())
    return Spec(
        state=reader.state,
        observables=tuple(observables),
        families=tuple(families),
        numbering=reader.numbering(document, families),
        variances=tuple(variances),
        epsilons=tuple(epsilons),
        hartree_fock=reader.hartree_fock(),
        parameters=circuit.parameters,
        guess=circuit.guess,
        sweep=sweep_points(document, circuit.parameters, place),
        description=document.description,
        algorithm=document.algorithm,
        grouping=document.grouping,
        planning_state=planning_state,
        max_circuits=document.max_circuits,
        sums=document.sums,
        mitigation=document.mitigation,
        layout=document.layout,
        pointer_batch=document.pointer_batch,
        coupling=document.coupling,
        copy_batch=document.copy_batch,
        preparation_t_gates=document.preparation_t_gates,
        copies=document.copies,
        pointer=document.pointer.model_dump(exclude_none=True) if document.pointer else None,
        epsilon=document.epsilon or min(epsilons, default=None),
        delta=document.delta,
        readout_error=document.readout_error,
        place=place,
        sha256=sha256,
        file_hashes=reader.file_hashes,
        notes=tuple(dict.fromkeys([*notes, *reader.notes])),
        _inlined_json=json.dumps(inlined),
    )
