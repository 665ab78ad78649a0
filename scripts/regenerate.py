"""Write the files that follow from the source: python scripts/regenerate.py

They are the compiled templates in generated/, the JSON Schemas and the API reference. A test fails when
one is stale.
"""

import json
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import qasmshadow
from qasmshadow.machines.sources.machine_file import MachineFile
from qasmshadow.methods.registry import METHODS
from qasmshadow.spec.document import Document
from scripts.api_reference import reference

ROOT = Path(__file__).resolve().parents[1]
GENERATED = ROOT / "generated"
# The templates that are written for a device. The others are compiled to the default target.
DEVICES = ("ionq", "rigetti")
# Their programs take megabytes.
TOO_LARGE = ("lih",)
# auto would measure a matrix, whose eigenvectors, and so gates, depend on the computer's linear algebra.
ALGORITHMS = {"h2": "compact"}
DRAFT = "https://json-schema.org/draft/2020-12/schema"


def derived_files() -> dict[Path, bytes]:
    schemas = {"spec": Document.model_json_schema(), "machine": MachineFile.model_json_schema()}
    schemas["spec"]["properties"]["algorithm"]["enum"] = [*METHODS, "auto"]
    files = {
        ROOT / "qasmshadow" / f"{name}.schema.json": json.dumps(
            {"$schema": DRAFT, **schema}, indent=2
        ).encode()
        + b"\n"
        for name, schema in schemas.items()
    }
    files[ROOT / "docs" / "reference" / "api.md"] = reference().encode()
    for name in sorted(set(qasmshadow.templates()) - set(TOO_LARGE)):
        spec = ROOT / "templates" / f"{name}.json"
        artifact = qasmshadow.compile(
            spec, algorithm=ALGORITHMS.get(name), device=name if name in DEVICES else None
        )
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
