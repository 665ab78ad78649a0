"""`schema`: the JSON Schema of specs, for editors."""

import json
from importlib.resources import files
from typing import Any


def schema() -> dict[str, Any]:
    return dict(json.loads(files("qasmshadow").joinpath("spec.schema.json").read_bytes()))
