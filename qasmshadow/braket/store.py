"""Task records on disk, and the files that stand beside them."""

import contextlib
import sys
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path

from qasmshadow.braket.record import Record, record_from_text
from qasmshadow.formats.results.task_records import RECORD_ENDING, RECORD_FOLDER
from qasmshadow.manifest.manifest import manifest_path, program_path
from qasmshadow.manifest.read import MAX_MANIFEST_BYTES
from qasmshadow.manifest.write import manifest_text
from qasmshadow.support.errors import InputError
from qasmshadow.support.files import write_file, write_files
from qasmshadow.support.text import read_text

FOLDER = RECORD_FOLDER
ENDING = RECORD_ENDING
# The folders whose lock this thread holds, and may take again.
_HELD: ContextVar[tuple[Path, ...]] = ContextVar("held", default=())


def read_record(path: Path) -> Record:
    """Of any released format."""
    return record_from_text(read_text(path, max_bytes=MAX_MANIFEST_BYTES), str(path))


def readable_records(folder: Path) -> Iterator[tuple[Path, Record]]:
    """A damaged record of one task must not bar the way to another."""
    for path in sorted(folder.glob(f"*{ENDING}")):
        try:
            yield path, read_record(path)
        except InputError:
            continue


def write_record(path: Path, record: Record) -> None:
    """With its programs. All are on the disk when this returns."""
    write_programs(path, record)
    write_file(path, record.text(), durable=True)


def write_programs(path: Path, record: Record) -> None:
    """The programs and their manifest, which `decode` reads, beside the record at `path`."""
    make_folder(path.parent)
    texts = [*record.sources, manifest_text(record.manifest)]
    contents = dict(zip(program_files(path, record), texts, strict=True))
    changed = {name: [text.encode()] for name, text in contents.items() if not _holds(name, text.encode())}
    write_files(changed, durable=True)


def catch_up(path: Path, record: Record, *, required: bool = False) -> bool:
    """Save what AWS has told of a record's tasks, and say whether the disk now holds this record.

    What another process has written meanwhile stays. A folder that cannot be written is an error only if
    `required`, since AWS can be asked again.
    """
    try:
        if path.exists() and read_record(path) == record:
            return True
        with locked(path.parent):
            if path.exists() and not _is_behind(read_record(path), record):
                return False
            write_record(path, record)
    except InputError:
        if required:
            raise
        return False
    return True


def _is_behind(old: Record, new: Record) -> bool:
    tokens = {task.request.token for task in old.tasks} <= {task.request.token for task in new.tasks}
    return not old.arns or (tokens and set(old.arns) <= set(new.arns))


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.read_bytes() == content
    except OSError:
        return False


def remove_record(path: Path, record: Record) -> None:
    """With its programs."""
    for name in (path, *program_files(path, record)):
        name.unlink(missing_ok=True)


def program_files(path: Path, record: Record) -> list[Path]:
    """Beside the record at `path`: each of its programs, and last their manifest."""
    first = _beside(path, ".qasm")
    return [*(program_path(first, number) for number in range(len(record.sources))), manifest_path(first)]


def results_path(record: Path) -> Path:
    """Where the result goes unless the user names a file."""
    return _beside(record, ".results.json")


def _beside(record: Path, ending: str) -> Path:
    return record.with_name(record.name.removesuffix(ENDING) + ending)


def make_folder(folder: Path) -> None:
    """The folder of records, if it is not there."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _unwritable(folder, error) from None


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """One process at a time sends from a folder. The system frees the lock of one that is killed."""
    make_folder(folder)
    if folder in _HELD.get():
        yield
        return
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
        stack.callback(_HELD.reset, _HELD.set((*_HELD.get(), folder)))
        yield


def _unwritable(folder: Path, error: OSError) -> InputError:
    return InputError(
        f"{folder}: cannot keep task records here ({error.strerror}). Name another folder with --records."
    )
