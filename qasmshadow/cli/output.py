"""Printing. Results go to stdout, and notes to stderr."""

import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from qasmshadow.support.notes import Information
from qasmshadow.support.printable import one_line
from qasmshadow.support.rounding import shown_interval
from qasmshadow.support.units import counted

if TYPE_CHECKING:
    from qasmshadow.data.estimates import Estimates

# Fitting a table to the terminal takes about a millisecond a row.
_MOST_FOLDED_ROWS = 1_000


def print_json(document: Any) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        kind = "note" if isinstance(note, Information) else "warning"
        print(f"{kind}: {one_line(note)}", file=sys.stderr)


def print_table(columns: Sequence[str], rows: Iterable[Sequence[str]], *, text_columns: int = 1) -> None:
    """The first `text_columns` are set flush left, and the rest, numbers, flush right."""
    lines = [list(map(one_line, row)) for row in rows]
    if len(lines) > _MOST_FOLDED_ROWS:
        widths = [max(map(len, cells)) for cells in zip(columns, *lines, strict=True)]
        sides = "<" * text_columns + ">" * (len(columns) - text_columns)
        layout = "   ".join(f"{{:{side}{width}}}" for side, width in zip(sides, widths, strict=True))
        print("\n".join(layout.format(*line) for line in [columns, *lines]))
        return
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for number, column in enumerate(columns):
        table.add_column(Text(column), justify="left" if number < text_columns else "right", overflow="fold")
    for line in lines:
        table.add_row(*map(Text, line))
    # A pipe has no width, and a folded number would be misread.
    Console(width=None if sys.stdout.isatty() else 10_000).print(table)


def print_estimates(
    result: "Estimates",
    as_json: bool,
    extra: Mapping[str, Any] | None = None,
) -> None:
    print_notes(result.notes)
    rows = result.rows()
    if as_json:
        points = [{"inputs": p.inputs, "shots": p.shots, "estimates": p.rows()} for p in result.points]
        content = {"points": points} if result.points else {"estimates": rows}
        print_json({"shots": result.shots, **content, **(extra or {}), "notes": result.notes})
        return
    columns = [key if key.startswith("input ") else key.replace("_", " ") for key in rows[0]]
    print_table(columns, map(_estimate_cells, rows), text_columns=columns.index("name") + 1)
    shots = counted(result.shots, "shot")
    if extra and "copies" in extra:
        copies = "1 copy" if extra["copies"] == 1 else f"{extra['copies']:,} copies"
        shots += f", which used {copies} of the state"
    intervals = "The intervals of each point" if result.points else "The intervals"
    print(f"\nFrom {shots}. {intervals} hold together with probability 1 − δ.")


def _estimate_cells(row: Mapping[str, Any]) -> list[str]:
    numbers = ("value", "low", "high", "standard_error")
    cells = dict(row) | dict(zip(numbers, shown_interval(*(row[key] for key in numbers)), strict=True))
    if "exact" in row:
        cells["exact"] = shown_interval(row["exact"], row["low"], row["high"], 0)[0]
    return list(map(str, cells.values()))
