"""All that a user's program can name: exports, parameters, attributes, flags and JSON keys.

`python -m tests.project.surface` prints it. tests/data/released.json is that of the latest release.
"""

import contextlib
import dataclasses
import inspect
import json
import tempfile
from pathlib import Path

import typer

import qasmshadow
from qasmshadow.cli.main import app
from tests.helpers.command_line import command

SPEC = {
    "state": {"qasm": "qubit q; ry(1) q;"},
    "observables": ["X0", "Z0"],
    "algorithm": "rotation",
    "copies": 2,
    "pointer": {"qubits": 2},
}
COMMANDS = [
    "plan spec.json",
    "compile spec.json -o out.qasm",
    "compile spec.json -o ionq.qasm --device ionq --shots 1000",
    "validate out.qasm",
    "run spec.json --seed 1",
    "decode out.qasm counts.json --first-bit right",
    "bundle spec.json -o bundle",
    "submit spec.json --device ionq --shots 1000 --dry-run",
    "devices",
    "init",
]


def python_names():
    for name in qasmshadow.__all__:
        yield name
        exported = getattr(qasmshadow, name)
        if not inspect.isclass(exported):
            yield from _parameters(name, exported)
            continue
        if dataclasses.is_dataclass(exported):
            yield from (f"{name}.{field.name}" for field in dataclasses.fields(exported))
        for attribute in (word for word in dir(exported) if word[0] != "_" and not hasattr(Exception, word)):
            yield f"{name}.{attribute}"
            if inspect.isfunction(method := getattr(exported, attribute)):
                yield from _parameters(f"{name}.{attribute}", method)
    for name in ("Limits", "Estimate", "Estimates"):
        yield from _parameters(name, getattr(qasmshadow, name))


def _parameters(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        yield f"{name}({parameter.name})"
        if parameter.kind is not parameter.KEYWORD_ONLY:
            yield f"{name}({parameter.name} at {place})"
        if parameter.default is not parameter.empty:
            yield f"{name}({parameter.name} optional)"


def flags():
    for name, each in typer.main.get_command(app).commands.items():
        yield name
        yield from (f"{name} {flag}" for one in each.params for flag in one.opts if flag.startswith("-"))


def json_keys():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("spec.json").write_text(json.dumps(SPEC))
        Path("counts.json").write_text(json.dumps({"0110": 3, "0001": 4}))
        for line in COMMANDS:
            yield from _keys(line.split()[0], command(f"{line} --json").json)
        for name in ("out.qasm.json", "bundle/decoding.json"):
            yield from _keys(name, json.loads(Path(name).read_text()))
    schema = qasmshadow.schema()
    yield from (f"spec: {key}" for key in schema["properties"])
    yield from (f"spec entry: {key}" for one in schema["$defs"].values() for key in one.get("properties", ()))


def _keys(path, node):
    if isinstance(node, list):
        for item in node:
            yield from _keys(f"{path}[]", item)
    elif isinstance(node, dict) and not path.endswith("by_gate"):
        for key, value in node.items():
            yield f"{path}.{key}"
            yield from _keys(f"{path}.{key}", value)


PARTS = {"python": python_names, "flags": flags, "json": json_keys}

if __name__ == "__main__":
    print(json.dumps({part: sorted(set(names())) for part, names in PARTS.items()}, indent=1))
