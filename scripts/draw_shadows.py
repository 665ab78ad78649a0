"""Draws docs/how-to/shadows.png, by running the example on that page."""

import contextlib
import re
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "how-to" / "shadows.md"

if __name__ == "__main__":
    (example,) = re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.S)
    with contextlib.chdir(PAGE.parent):
        exec(example, {})
