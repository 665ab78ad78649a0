"""Writing files so that a failure leaves earlier ones whole and no half-written ones."""

import contextlib
import os
import secrets
from collections.abc import Iterable, Mapping
from pathlib import Path

from qasmshadow.support.errors import InputError

StrPath = str | os.PathLike[str]


def write_file(path: StrPath, content: str | bytes, *, durable: bool = False) -> None:
    write_files({Path(path): [content.encode() if isinstance(content, str) else content]}, durable=durable)


def write_files(contents: Mapping[Path, Iterable[bytes]], *, durable: bool = False) -> None:
    """Stream each file to a hidden sibling, and move them into place only once all are complete.

    `durable` also waits for the disk, for files that must survive a power cut.
    """
    for path in contents:
        _require_writable(path)
    drafts = {path: hidden_sibling(path.resolve()) for path in contents}
    try:
        for path, chunks in contents.items():
            with drafts[path].open("xb") as stream:
                stream.writelines(chunks)
                if durable:
                    stream.flush()
                    os.fsync(stream.fileno())
        for path, draft in drafts.items():
            draft.replace(path.resolve())
            if durable:
                _sync_folder(draft.parent)
    except OSError as error:
        raise InputError(f"{path}: cannot write it ({error.strerror}). Choose another place.") from None
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()


def hidden_sibling(path: Path) -> Path:
    """An unused name on the same file system, from which a rename is atomic."""
    return path.with_name(f".{path.name[:40]}.{secrets.token_hex(4)}.part")


def _require_writable(path: Path) -> None:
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
