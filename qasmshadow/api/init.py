"""`init`: ready-made specs."""

import json
from pathlib import Path

from qasmshadow.support.errors import InputError, unknown_name
from qasmshadow.support.files import StrPath, write_files

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the templates inside the package; a checkout keeps them beside it.
_FOLDER = _PACKAGE / "_templates" if (_PACKAGE / "_templates").is_dir() else _PACKAGE.parent / "templates"


def templates() -> dict[str, str]:
    """Each template's name and description."""
    specs = sorted(_FOLDER.glob("*.json"))
    return {path.stem: json.loads(path.read_text(encoding="utf-8"))["description"] for path in specs}


def init(template: str, folder: StrPath = ".") -> tuple[Path, ...]:
    """Write a template's spec and its files into a folder, and return their paths, the spec's first."""
    if template not in templates():
        raise unknown_name("template", template, templates())
    sources = sorted(_FOLDER.glob(f"{template}.*"), key=lambda path: (path.suffix != ".json", path.name))
    contents = {Path(folder) / source.name: source.read_bytes() for source in sources}
    for path, content in contents.items():
        if path.is_file() and path.read_bytes() != content:
            raise InputError(
                f"{path}: this file exists and differs from the template. Move it, or use another folder."
            )
    write_files({path: [content] for path, content in contents.items()})
    return tuple(contents)
