"""The examples of the tutorial and the how-to page run."""

import re

import pytest

from tests.helpers.specs import ROOT


@pytest.mark.parametrize(
    ("page", "printed"), [("tutorial.md", "-1.13"), ("how-to/qiskit-and-pennylane.md", "(2, 5)")]
)
def test_examples(page, printed, capsys):
    names = {}
    for example in re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S):
        exec(example, names)
    assert printed in capsys.readouterr().out
