import ast
import inspect

import pytest

import qasmshadow
from scripts.regenerate import GENERATED, derived_files


def test_generated_files_are_current():
    current = derived_files()
    stale = [
        path.name for path, content in current.items() if not path.exists() or path.read_bytes() != content
    ]
    assert not stale, "run python scripts/regenerate.py"
    assert set(GENERATED.iterdir()) <= set(current)


@pytest.mark.parametrize("name", qasmshadow.__all__)
def test_every_public_name_has_a_docstring(name):
    (node,) = ast.parse(inspect.getsource(getattr(qasmshadow, name))).body
    members = node.body if isinstance(node, ast.ClassDef) else []
    public = [node, *(one for one in members if isinstance(one, ast.FunctionDef) and one.name[0] != "_")]
    assert [one.name for one in public if not ast.get_docstring(one)] == []
