"""Estimates as JSON, CSV and a plot."""

import csv as csv_module
import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from qasmshadow.data.estimates import Estimates
from qasmshadow.reports.plots import estimates_plot, plot_format
from qasmshadow.support.files import StrPath, protect_inputs, write_files
from qasmshadow.support.printable import one_line

_STARTS_A_FORMULA = ("=", "+", "-", "@")


def export_estimates(
    result: Estimates,
    *,
    csv: StrPath | None,
    plot: StrPath | None,
    inputs: Iterable[StrPath],
    save: StrPath | None = None,
) -> None:
    """Write the dataset if `save` names a file, and then the table and the plot: both or neither."""
    protect_inputs([csv, plot, save], inputs)
    contents = {}
    if csv:
        contents[Path(csv)] = [_csv(result.rows())]
    if plot:
        contents[Path(plot)] = [estimates_plot(result, plot_format(plot))]
    if save:
        result.dataset.save(save)
    write_files(contents)


def _csv(rows: list[dict[str, Any]]) -> bytes:
    text = io.StringIO()
    writer = csv_module.DictWriter(text, list(rows[0]))
    writer.writeheader()
    for row in rows:
        name = one_line(row["name"])
        # The apostrophe makes a spreadsheet show the name instead of evaluating it.
        writer.writerow({**row, "name": f"'{name}" if name.lstrip().startswith(_STARTS_A_FORMULA) else name})
    return text.getvalue().encode()
