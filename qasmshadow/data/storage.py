"""A dataset's file: a NumPy archive with the design as JSON, and two arrays for each setting."""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from qasmshadow.data.stopping import Stopping
from qasmshadow.design.design import Design
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.ir.angles import Point, checked_point
from qasmshadow.ir.nodes import Field
from qasmshadow.manifest.read import design_from_json
from qasmshadow.manifest.write import design_to_json
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import StrPath
from qasmshadow.support.notes import Information
from qasmshadow.support.units import byte_size
from qasmshadow.support.version import VERSION

FORMAT = "qasmshadow-dataset"
FORMAT_VERSION = 1
MAX_UNPACKED_BYTES = 2**32
_DAMAGE = (LookupError, TypeError, ValueError, OverflowError, EOFError, zipfile.BadZipFile, zlib.error)


class Contents(NamedTuple):
    """The fields of a `Dataset`."""

    design: Design
    outcomes: tuple[Outcomes, ...]
    forecast_bias: tuple[float, ...]
    doubts: tuple[str, ...]
    runs: frozenset[str]
    inputs: Point | None
    stopping: Stopping


def archive_of(contents: Contents) -> bytes:
    notes = dict.fromkeys(note for seen in contents.outcomes for note in seen.notes)
    header = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "generator": f"qasmshadow {VERSION}",
        "design": design_to_json(contents.design),
        "forecast_bias": contents.forecast_bias,
        "doubts": contents.doubts,
        "stopping": vars(contents.stopping),
        "runs": sorted(contents.runs),
        "inputs": contents.inputs,
        "notes": [{"text": note, "warns": not isinstance(note, Information)} for note in notes],
    }
    arrays: dict[str, Any] = {"header": np.frombuffer(json.dumps(header).encode(), np.uint8)}
    for number, (setting, seen) in enumerate(zip(contents.design.settings, contents.outcomes, strict=True)):
        is_bits = _is_bits(setting.measurement.fields)
        arrays[f"outcomes_{number}"] = np.packbits(seen.values, axis=1) if is_bits else seen.values
        arrays[f"counts_{number}"] = seen.weights
    archive = io.BytesIO()
    np.savez_compressed(archive, **arrays)
    return archive.getvalue()


def is_dataset_file(path: StrPath) -> bool:
    """Whether it is meant as one. Programs and results are text or bitcode, and never archives."""
    return Path(path).suffix.lower() == ".npz" or zipfile.is_zipfile(path)


def read_dataset(path: StrPath | io.BytesIO) -> Contents:
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
        if size > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{path}: it unpacks to {byte_size(size)}, above the limit of "
                f"{byte_size(MAX_UNPACKED_BYTES)}. Save the runs in separate files."
            )
        if isinstance(path, io.BytesIO):
            path.seek(0)
        with np.load(path, allow_pickle=False) as arrays:
            return _contents(arrays, str(path))
    except OSError as error:
        raise InputError(
            f"{path}: {error.strerror or error}. Name a file that `Dataset.save` wrote."
        ) from None
    except (*_DAMAGE, MemoryError) as error:
        raise InputError(
            f"{path}: this is no dataset, or a damaged one ({str(error).rstrip('.')}). Restore it, or decode "
            "the results again."
        ) from None


def _contents(arrays: Mapping[str, Any], place: str) -> Contents:
    header = json.loads(arrays["header"].tobytes())
    if header["format"] != FORMAT:
        raise ValueError(f"its format is {header['format']!r}")
    if header["format_version"] != FORMAT_VERSION:
        raise InputError(
            f"{place}: the format version is {header['format_version']!r}, and qasmshadow {VERSION} reads "
            f"versions up to {FORMAT_VERSION}. Upgrade qasmshadow."
        )
    design = design_from_json(header["design"])
    notes = tuple((str if note["warns"] else Information)(note["text"]) for note in header["notes"])
    outcomes = []
    for number, setting in enumerate(design.settings):
        values = _values(arrays[f"outcomes_{number}"], setting.measurement.fields)
        counts = arrays[f"counts_{number}"].astype(float)
        if counts.shape != (len(values),) or not (np.isfinite(counts) & (counts >= 0)).all():
            raise ValueError(f"the counts of setting {number} make no sense")
        outcomes.append(Outcomes(values, counts, notes, place))
    bias = tuple(map(float, header["forecast_bias"]))
    if len(bias) not in (0, len(design.problem.observables)):
        raise ValueError("forecast_bias has the wrong length")
    doubts, runs = tuple(map(str, header["doubts"])), frozenset(map(str, header["runs"]))
    inputs = header.get("inputs") and checked_point(header["inputs"], design.problem.parameters, "inputs")
    return Contents(design, tuple(outcomes), bias, doubts, runs, inputs, Stopping(**header["stopping"]))


def _values(stored: Any, fields: tuple[Field, ...]) -> Any:
    columns = (len(fields) + 7) // 8 if _is_bits(fields) else len(fields)
    if stored.ndim != 2 or stored.shape[1] != columns or stored.dtype.kind not in "iu":
        raise ValueError("its outcomes do not match its settings")
    if _is_bits(fields):
        return np.unpackbits(stored, axis=1, count=len(fields)).astype(np.int64)
    largest = np.array([field.size if field.tally else (1 << field.size) - 1 for field in fields])
    if (stored < 0).any() or (stored > largest).any():
        raise ValueError("it holds an outcome that its program cannot give")
    return stored.astype(np.int64)


def _is_bits(fields: tuple[Field, ...]) -> bool:
    return all(field.size == 1 for field in fields)
