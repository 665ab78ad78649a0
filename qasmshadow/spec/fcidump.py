"""FCIDUMP files: a Fortran namelist, then a value and four orbital indices on each line.

    (pq|rs)  p q r s        h[p,q]  p q 0 0        orbital energy  p 0 0 0        core energy  0 0 0 0

For unrestricted orbitals, Psi4 sets UHF and counts spin orbitals, α and β in turn. Molpro sets IUHF and
writes five blocks, each closed by a line of zeros.
"""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from qasmshadow.fermions.molecules import Integrals, Molecule
from qasmshadow.support.carets import caret
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_ORBITALS, MAX_TERMS, MAX_WEIGHT
from qasmshadow.support.text import excerpt

_START = re.compile(r"(?:\s*+[#!].*+)*+\s*+[&$]FCI\b", re.IGNORECASE)
_END = re.compile(r"[&$]END\b|/", re.IGNORECASE)
_KEY = re.compile(r"\b([A-Za-z]\w*+)\s*+=")
# Fortran leaves out the E of an exponent with three digits.
_LINE = re.compile(
    r"\s*([-+]?(?:[0-9]+\.?[0-9]*+|\.[0-9]+))(?:[eEdD]([-+]?[0-9]+)|([-+][0-9]{3}))?"
    + r"[\s,]+([0-9]{1,9})" * 4
    + r"\s*"
)
_KNOWN_KEYS = {"NORB", "NELEC", "MS2", "ORBSYM", "ISYM", "UHF", "IUHF", "OCC", "CLOSED", "PNTGRP", "MEMORY"}
# These declare integrals without the symmetry of real orbitals.
_UNSUPPORTED_KEYS = {"TREL", "COMPLEX", "IGENERAL", "ITGENERAL", "ST"}
# The spin of each index in Molpro's blocks: (αα|αα), (ββ|ββ), (αα|ββ), hα and hβ.
_BLOCK_SPINS = [(0, 0, 0, 0), (1, 1, 1, 1), (0, 0, 1, 1), (0, 0), (1, 1)]
# In hartree. PySCF writes (pq|rs) and (rs|pq) both, and they differ by rounding.
_SAME_VALUE = 1e-7
# In hartree; what rounding leaves of an integral that is zero by symmetry.
_NOISE = 1e-13


def is_fcidump(text: str) -> bool:
    return bool(_START.match(text))


class _Line(NamedTuple):
    number: int
    value: float
    # From 0, and without the zeros that pad them to four.
    indices: tuple[int, ...]


@dataclass(frozen=True)
class _Header:
    place: str
    # For each key, its line and its values.
    keys: dict[str, tuple[int, list[str]]]
    last_line: int

    def fault(self, key: str, reason: str) -> InputError:
        return InputError(f"{self.place}, line {self.keys[key][0] if key in self.keys else 1}: {reason}")

    def number(self, key: str, default: int | None = None) -> int:
        if key not in self.keys and default is not None:
            return default
        written = ",".join(self.keys[key][1]) if key in self.keys else ""
        if not re.fullmatch(r"[-+]?[0-9]{1,9}", written):
            found = f"is {excerpt(written)}" if written else "is missing"
            raise self.fault(key, f"{key} {found}. The header needs a whole number, as in {key}=2.")
        return int(written)

    def is_set(self, key: str) -> bool:
        words = self.keys[key][1] if key in self.keys else []
        return any(word.upper().strip(".") not in ("0", "F", "FALSE") for word in words)


def read_fcidump(text: str, place: str, notes: list[str]) -> Molecule:
    """The molecule in a file of PySCF, Molpro or Psi4.

    >>> text = "&FCI NORB=1,NELEC=2 /\\n 1.05 1 1 1 1\\n -1.93 1 1 0 0\\n 0.0 0 0 0 0"
    >>> read_fcidump(text, "He.fcidump", []).electrons
    (1, 1)
    """
    header = _header(text, place, notes)
    count = header.number("NORB")
    has_blocks = header.is_set("IUHF")
    counts_spins = header.is_set("UHF") and not has_blocks
    orbitals = count // 2 if counts_spins else count
    _require_orbitals(header, count, orbitals, counts_spins)
    electrons = _electrons(header, orbitals)
    lines = _lines(text, header, count)
    core_energy = _core_energy(lines, header, len(_BLOCK_SPINS) if has_blocks else 0, notes)
    _require_every_orbital(lines, header, count)
    if has_blocks:
        lines = _blocks_as_spin_orbitals(lines, place)
    elif counts_spins:
        _require_spin_kept(lines, place)
    one_electron, two_electron = (_integrals(lines, size, place) for size in (2, 4))
    is_restricted = not (has_blocks or counts_spins)
    if is_restricted:
        one_electron, two_electron = one_electron.with_both_spins(), two_electron.with_both_spins()
    return Molecule(orbitals, electrons, core_energy, one_electron, two_electron, is_restricted)


def _header(text: str, place: str, notes: list[str]) -> _Header:
    def line_at(position: int) -> int:
        return text.count("\n", 0, position) + 1

    start = _START.match(text)
    if start is None:
        raise InputError(f"{place}, line 1: an FCIDUMP file starts with &FCI, not {excerpt(text)}.")
    end = _END.search(text, start.end())
    if end is None:
        raise InputError(f"{place}, line {line_at(start.end())}: the header does not end. Close it by &END.")
    found = list(_KEY.finditer(text, start.end(), end.start()))
    keys = {}
    for key, stop in zip(found, [*(key.start() for key in found[1:]), end.start()], strict=False):
        keys[key[1].upper()] = line_at(key.start()), text[key.end() : stop].replace(",", " ").split()
    header = _Header(place, keys, line_at(end.start()))
    for name in filter(header.is_set, sorted(_UNSUPPORTED_KEYS)):
        raise header.fault(name, f"{name} declares integrals that are not those of real orbitals.")
    if unknown := sorted(keys.keys() - _KNOWN_KEYS - _UNSUPPORTED_KEYS):
        notes.append(f"{place}: the header's {excerpt(unknown)} were skipped.")
    return header


def _require_orbitals(header: _Header, count: int, orbitals: int, counts_spins: bool) -> None:
    if not 1 <= orbitals <= MAX_ORBITALS:
        raise header.fault("NORB", f"NORB is {count}, and a molecule has 1 to {MAX_ORBITALS} orbitals.")
    if counts_spins and count % 2:
        raise header.fault("NORB", f"with UHF, NORB counts spin orbitals and is even, but it is {count}.")
    if "ORBSYM" in header.keys:
        # A namelist may write 1,1,1 as 3*1.
        repeats = [re.match(r"([0-9]{1,9})\*", word) for word in header.keys["ORBSYM"][1]]
        listed = sum(int(repeat[1]) if repeat else 1 for repeat in repeats)
        if listed != count:
            raise header.fault("ORBSYM", f"ORBSYM lists {listed} orbitals, but NORB is {count}.")


def _electrons(header: _Header, orbitals: int) -> tuple[int, int]:
    total = header.number("NELEC")
    excess = header.number("MS2", total % 2)
    alpha, beta = (total + excess) // 2, (total - excess) // 2
    if alpha + beta != total or min(alpha, beta) < 0 or max(alpha, beta) > orbitals:
        raise header.fault(
            "NELEC",
            f"NELEC={total} and MS2={excess} do not fit {orbitals} orbitals. Each spin has (NELEC ± MS2)/2 "
            f"electrons, a whole number from 0 to {orbitals}.",
        )
    return alpha, beta


def _lines(text: str, header: _Header, count: int) -> list[_Line]:
    lines = []
    for number, written in enumerate(text.split("\n")[header.last_line :], header.last_line + 1):
        if not written.strip() or written.lstrip()[0] in "#!":
            continue
        match = _LINE.fullmatch(written)
        if match is None:
            fault = "expected a real value and four orbital indices. The file may be cut short."
        else:
            value = float(f"{match[1]}e{match[2] or match[3] or 0}")
            indices = [int(index) for index in match.groups()[3:]]
            size = 4 - indices.count(0)
            if max(indices) > count:
                fault = f"there is no orbital {max(indices)}, since NORB is {count}."
            elif size == 3 or any(indices[size:]):
                fault = "orbitals count from 1, and indices are p q r s, p q 0 0, p 0 0 0 or 0 0 0 0."
            elif abs(value) > MAX_WEIGHT:
                fault = f"the value is not a finite number within ±{MAX_WEIGHT:g}."
            else:
                lines.append(_Line(number, value, tuple(index - 1 for index in indices[:size])))
                continue
        raise InputError(f"{header.place}, line {number}: {fault}{caret(written)}")
    return lines


def _core_energy(lines: list[_Line], header: _Header, separators: int, notes: list[str]) -> float:
    """Writers put it last, so a file without it has been cut short."""
    constants = [line for line in lines if not line.indices]
    if len(constants) <= separators:
        raise InputError(
            f"{header.place}, line {lines[-1].number if lines else header.last_line}: the file ends before "
            "its core energy, so it may be cut short. If it is whole, end it with the line 0.0 0 0 0 0."
        )
    if len(constants) > separators + 1 or any(line.value for line in constants[:separators]):
        raise InputError(
            f"{header.place}, line {constants[-1].number}: a core energy was already given on line "
            f"{max(constants[:-1], key=lambda line: abs(line.value)).number}. Keep one. If the file has "
            "blocks for each spin, its header needs IUHF=1."
        )
    if any(len(line.indices) > 1 and line.number > constants[-1].number for line in lines):
        notes.append(f"{header.place}: the core energy is not last, so a cut in the file would not show.")
    return constants[-1].value


def _require_every_orbital(lines: list[_Line], header: _Header, count: int) -> None:
    missing = set(range(count)).difference(*(line.indices for line in lines))
    if missing:
        raise header.fault("NORB", f"NORB is {count}, but no integral has orbital {min(missing) + 1}.")
    if not any(len(line.indices) == 2 for line in lines):
        raise InputError(
            f"{header.place}, line {lines[-1].number}: the file ends without one-electron integrals. "
            "If they are all zero, add the line 0.0 1 1 0 0."
        )


def _blocks_as_spin_orbitals(lines: list[_Line], place: str) -> list[_Line]:
    converted = []
    blocks = iter(_BLOCK_SPINS)
    spins: tuple[int, ...] = next(blocks)
    for line in lines:
        if not line.indices:
            spins = next(blocks, ())
        elif len(line.indices) == len(spins):
            indices = tuple(2 * index + spin for index, spin in zip(line.indices, spins, strict=True))
            converted.append(line._replace(indices=indices))
        elif len(line.indices) > 1:
            raise InputError(
                f"{place}, line {line.number}: this integral is in the wrong block. With IUHF=1, the blocks "
                "are (αα|αα), (ββ|ββ), (αα|ββ), hα and hβ, each closed by a line of zeros."
            )
    return converted


def _require_spin_kept(lines: list[_Line], place: str) -> None:
    for number, value, indices in lines:
        pairs = zip(indices[::2], indices[1::2], strict=False)
        if abs(value) > _SAME_VALUE and any((first - second) % 2 for first, second in pairs):
            raise InputError(
                f"{place}, line {number}: this integral changes a spin. With UHF, odd indices are α and "
                "even ones β."
            )


def _integrals(lines: list[_Line], size: int, place: str) -> Integrals:
    """One of each symmetric set. The others must agree with it."""
    first_lines: dict[tuple[int, ...], _Line] = {}
    for line in lines:
        if len(line.indices) == size:
            pairs = sorted([sorted(line.indices[:2]), sorted(line.indices[2:])])
            first = first_lines.setdefault((*pairs[0], *pairs[1]), line)
            if abs(first.value - line.value) > _SAME_VALUE:
                raise InputError(
                    f"{place}, line {line.number}: this integral is {line.value:.10g}, but line "
                    f"{first.number} gives it as {first.value:.10g}. Integrals need real orbitals and "
                    "chemists' order, (pq|rs)."
                )
    kept = [line for line in first_lines.values() if abs(line.value) > _NOISE]
    if len(kept) > MAX_TERMS:
        raise InputError(
            f"{place}: {len(kept):,} integrals make more terms than the limit of {MAX_TERMS:,}. "
            "Choose a smaller active space."
        )
    indices = np.array([line.indices for line in kept], np.int64).reshape(-1, size)
    return Integrals(indices, np.array([line.value for line in kept]))
