"""The quick part of scripts/check_templates.py."""

import pytest

from scripts.check_templates import refusal


@pytest.mark.parametrize(
    ("template", "algorithm"),
    [("qubit", "naive"), ("qubit", "rotation"), ("h2", "groups"), ("heisenberg", "groups")],
)
def test_a_template_compiles_validates_and_bundles(template, algorithm, tmp_path):
    assert refusal(template, algorithm, tmp_path) is None
