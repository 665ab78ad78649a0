"""Python objects in a spec, turned into the JSON that says the same."""

from collections.abc import Mapping
from typing import Any


def plain_spec(spec: Mapping[str, Any]) -> dict[str, Any]:
    return dict(spec)
