"""`qasmshadow fetch`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Option

import qasmshadow
from qasmshadow.cli.braket_options import Profile, Records, TaskName
from qasmshadow.cli.options import AsJson, CsvFile, PlotFile
from qasmshadow.cli.output import print_estimates
from qasmshadow.support.printable import one_line


def fetch(
    task: TaskName,
    wait: Annotated[bool, Option("--wait", help="Wait for the task, and show its queue position.")] = False,
    timeout: Annotated[float | None, Option(metavar="SECONDS", help="Wait, but no longer than this.")] = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="FILE", help="The raw result, if not beside the record."),
    ] = None,
    profile: Profile = None,
    records: Records = None,
    csv: CsvFile = None,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Save a Braket task's result, and decode it."""
    result = qasmshadow.fetch(
        task,
        wait=wait,
        timeout=timeout,
        output=output,
        profile=profile,
        records=records,
        csv=csv,
        plot=plot,
        on_status=lambda status: print(f"waiting: {one_line(status.summary)}", file=sys.stderr),
    )
    extra = {"task_arn": result.task_arn, "results": str(result.results), "program": str(result.program)}
    print_estimates(result, as_json, extra=extra)
    if not as_json:
        print(f"The raw result is in {one_line(str(result.results))}.")
