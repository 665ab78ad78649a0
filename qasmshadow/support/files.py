"""Writing files so that a failure leaves earlier ones whole and no half-written ones."""

import contextlib
import filecmp
import os
import secrets
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from qasmshadow.support.errors import InputError

StrPath = str | os.PathLike[str]


def write_file(path: StrPath, content: str | bytes, *, durable: bool = False) -> None:
    write_files({Path(path): [content.encode() if isinstance(content, str) else content]}, durable=durable)


def write_files(contents: Mapping[Path, Iterable[bytes]], *, durable: bool = False) -> None:
    """Stream each file to a hidden sibling, and move them into place only once all are complete.

    `durable` also waits for the disk, for files that must survive a power cut.
    """
    with drafted(contents, durable=durable) as drafts:
        for path, draft in drafts.items():
            with _writing(path):
                draft.replace(path.resolve())
                if durable:
                    _sync_folder(draft.parent)


@contextlib.contextmanager
def drafted(contents: Mapping[Path, Iterable[bytes]], *, durable: bool = False) -> Iterator[dict[Path, Path]]:
    """A complete hidden draft of each file. Those that are not moved into place are removed."""
    for path in contents:
        require_writable(path)
    drafts = {path: hidden_sibling(path.resolve()) for path in contents}
    try:
        for path, chunks in contents.items():
            with _writing(path), drafts[path].open("xb") as stream:
                stream.writelines(chunks)
                if durable:
                    stream.flush()
                    os.fsync(stream.fileno())
        yield drafts
    finally:
        _remove(drafts.values())


def swap_in(drafts: Mapping[Path, Path], stale: Iterable[Path] = ()) -> None:
    """Replace files that belong together, so that old and new ones never stand side by side.

    The old files leave in order, the `stale` ones after the first, and the drafts arrive in reverse order.
    An error or an interrupt undoes every move. A file whose content stays the same is not touched.
    """
    changed = {}
    for path, draft in drafts.items():
        with _writing(path):
            if not (path.exists() and filecmp.cmp(path, draft, shallow=False)):
                changed[path.resolve()] = draft
    old = list(changed)
    set_aside = {path: hidden_sibling(path) for path in [*old[:1], *stale, *old[1:]] if path.exists()}
    moves = [*set_aside.items(), *((changed[path], path) for path in reversed(changed))]
    begun = []
    try:
        for source, destination in moves:
            begun.append((source, destination))
            with _writing(source if source in set_aside else destination):
                source.replace(destination)
    except BaseException:
        for source, destination in reversed(begun):
            with contextlib.suppress(OSError):
                destination.replace(source)
        raise
    _remove(set_aside.values())


@contextlib.contextmanager
def folder_lock(folder: Path) -> Iterator[None]:
    """Wait for other holders of the lock, which ends with its process. Not every file system has one."""
    with contextlib.ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            with contextlib.suppress(OSError):
                descriptor = os.open(folder, os.O_RDONLY)
                stack.callback(os.close, descriptor)
                fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield


@contextlib.contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot write it ({error.strerror}). Choose another place.") from None


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with contextlib.suppress(OSError):
            path.unlink()


def last_change(*paths: Path) -> float:
    """The time since which one of these files has stood unchanged. Missing ones do not count."""
    return min((path.stat().st_mtime for path in paths if path.exists()), default=0.0)


def hidden_sibling(path: Path) -> Path:
    """An unused name on the same file system, from which a rename is atomic."""
    return path.with_name(f".{path.name[:40]}.{secrets.token_hex(4)}.part")


def require_writable(path: Path) -> None:
    if os.path.exists(path) and not os.path.isfile(path):
        kind = "a folder" if os.path.isdir(path) else "not a regular file"
        raise InputError(f"{path}: this is {kind}. Name a file to write.")
    if not os.path.isdir(path.parent):
        raise InputError(f"{path}: the folder {path.parent} does not exist. Create it, or choose another.")


def _sync_folder(folder: Path) -> None:
    if os.name != "posix":
        return
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def protect_inputs(outputs: Iterable[StrPath | None], inputs: Iterable[StrPath]) -> None:
    """Refuse to write over a file that the same command reads, or to write two things to one file."""
    sources = {Path(path).resolve() for path in inputs}
    taken = set()
    for output in filter(None, outputs):
        path = Path(output).resolve()
        if path in sources:
            raise InputError(
                f"{output}: this is one of the inputs, and would be overwritten. Choose another name."
            )
        if path in taken:
            raise InputError(f"{output}: two outputs have this name. Give each its own.")
        taken.add(path)
