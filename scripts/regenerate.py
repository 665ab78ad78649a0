"""Write the files that follow from the source: python scripts/regenerate.py

They are the compiled templates in generated/, and the JSON Schema of specs. A test fails when one is stale.
"""

import json
from pathlib import Path

import qasmshadow
from qasmshadow.methods.registry import METHODS
from qasmshadow.spec.document import Document

ROOT = Path(__file__).resolve().parents[1]
GENERATED = ROOT / "generated"
# The templates that are written for a device. The others are compiled to the default target.
DEVICES = ("ionq", "rigetti")


def derived_files() -> dict[Path, bytes]:
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **Document.model_json_schema()}
    schema["properties"]["algorithm"]["enum"] = list(METHODS)
    files = {ROOT / "qasmshadow" / "spec.schema.json": json.dumps(schema, indent=2).encode() + b"\n"}
    for name in qasmshadow.templates():
        spec = ROOT / "templates" / f"{name}.json"
        artifact = qasmshadow.compile(spec, device=name if name in DEVICES else None)
        files |= {
            path: b"".join(chunks) for path, chunks in artifact.files(GENERATED / f"{name}.qasm").items()
        }
    return files


if __name__ == "__main__":
    current = derived_files()
    for stale in set(GENERATED.glob("*")) - set(current):
        stale.unlink()
    for path, content in current.items():
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)
        print(path.relative_to(ROOT))
