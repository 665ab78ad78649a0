"""Which programs a Braket task ran, by the record that `submit` kept of it."""

import contextlib
from collections.abc import Iterable
from pathlib import Path

from qasmshadow.formats.output import program_ids_in

RECORD_FOLDER = "braket-tasks"
RECORD_ENDING = ".task.json"


def recorded_programs(task: str, folders: Iterable[Path]) -> set[str]:
    """The ids in the record that lists this ARN, in these folders or their folders of records.

    Records of every format hold the ARNs and the programs' texts as JSON strings, so none need be parsed.
    """
    for folder in folders:
        for path in [*folder.glob(f"*{RECORD_ENDING}"), *folder.glob(f"{RECORD_FOLDER}/*{RECORD_ENDING}")]:
            with contextlib.suppress(OSError):
                text = path.read_text("ascii", "replace")
                if f'"{task}"' in text:
                    return program_ids_in(text)
    return set()
