"""docs/reference.md, from the signatures and docstrings of what the package exports."""

import ast
import inspect
import textwrap
from collections.abc import Iterator

import qasmshadow

HEAD = """# API reference

Generated from the source by `scripts/regenerate.py`. [Python API](api.md) is the introduction."""


def reference() -> str:
    exported = [getattr(qasmshadow, name) for name in qasmshadow.__all__]
    parts = [HEAD]
    for title, kind in (("Functions", inspect.isfunction), ("Classes", inspect.isclass)):
        parts.append(f"## {title}")
        for one in filter(kind, exported):
            parts += [f"### {one.__name__}", "```python\n" + "\n".join(stub(one)) + "\n```"]
    return "\n\n".join(parts) + "\n"


def stub(exported: object) -> Iterator[str]:
    """Its source, without the bodies of functions and without anything private."""
    lines = textwrap.dedent(inspect.getsource(exported)).splitlines()
    (node,) = ast.parse("\n".join(lines)).body
    hidden: set[int] = set()
    for member in [node] if isinstance(node, ast.FunctionDef) else node.body:
        if isinstance(member, ast.FunctionDef):
            start = min(part.lineno for part in (member, *member.decorator_list))
            shown_up_to = start - 2 if member.name.startswith("_") else member.body[0].end_lineno
            hidden.update(range(shown_up_to + 1, member.end_lineno + 1))
    return (line for number, line in enumerate(lines, 1) if number >= node.lineno and number not in hidden)
