"""Task records on disk, and the files that stand beside them."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path

from qasmshadow.braket.record import Record, record_from_text
from qasmshadow.manifest.manifest import manifest_path
from qasmshadow.manifest.read import MAX_MANIFEST_BYTES
from qasmshadow.manifest.write import manifest_text
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import write_files
from qasmshadow.support.text import read_text

FOLDER = "braket-tasks"
ENDING = ".task.json"


def read_record(path: Path) -> Record:
    return record_from_text(read_text(path, max_bytes=MAX_MANIFEST_BYTES), str(path))


def readable_records(folder: Path) -> Iterator[tuple[Path, Record]]:
    """A damaged record of one task must not bar the way to another."""
    for path in sorted(folder.glob(f"*{ENDING}")):
        try:
            yield path, read_record(path)
        except InputError:
            continue


def write_record(path: Path, record: Record) -> None:
    """With the program and its manifest, which `decode` reads. All are on the disk when this returns."""
    make_folder(path.parent)
    program = program_path(path)
    contents = {
        program: record.request.source,
        manifest_path(program): manifest_text(record.manifest),
        path: record.text(),
    }
    changed = {name: [text.encode()] for name, text in contents.items() if not _holds(name, text.encode())}
    write_files(changed, durable=True)


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.read_bytes() == content
    except OSError:
        return False


def remove_record(path: Path) -> None:
    for name in (path, program_path(path), manifest_path(program_path(path))):
        name.unlink(missing_ok=True)


def program_path(record: Path) -> Path:
    return _beside(record, ".qasm")


def results_path(record: Path) -> Path:
    return _beside(record, ".results.json")


def _beside(record: Path, ending: str) -> Path:
    return record.with_name(record.name.removesuffix(ENDING) + ending)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _unwritable(folder, error) from None


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """One process at a time sends from a folder. The system frees the lock of one that is killed."""
    make_folder(folder)
    with contextlib.ExitStack() as stack:
        try:
            stream = stack.enter_context((folder / ".lock").open("ab"))
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(stream.fileno(), msvcrt.LK_LOCK, 1)
            else:
                import fcntl

                fcntl.flock(stream, fcntl.LOCK_EX)
        except OSError as error:
            raise _unwritable(folder, error) from None
        yield


def _unwritable(folder: Path, error: OSError) -> InputError:
    return InputError(
        f"{folder}: cannot keep task records here ({error.strerror}). Name another folder with --records."
    )
