"""`schema`: the JSON Schemas of specs and machine files, for editors."""

import json
from importlib.resources import files
from typing import Any


def schema(*, machine: bool = False) -> dict[str, Any]:
    """The JSON Schema of specs, or of machine files.

    >>> schema()["title"], schema(machine=True)["title"]
    ('qasmshadow spec', 'qasmshadow machine')
    """
    name = "machine.schema.json" if machine else "spec.schema.json"
    return dict(json.loads(files("qasmshadow").joinpath(name).read_bytes()))
