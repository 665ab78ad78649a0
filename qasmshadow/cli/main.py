"""The entry point. Commands import the library only when they run, so that --help is quick."""

import atexit
import gc
import io
import os
import signal
import sys
from typing import Annotated

import typer

from qasmshadow.cli import (
    accept,
    braket,
    bundle,
    compile,
    decode,
    init,
    plan,
    run,
    schema,
    validate,
)
from qasmshadow.support.errors import QasmshadowError
from qasmshadow.support.printable import one_line
from qasmshadow.support.progress import bars_on_terminal
from qasmshadow.support.version import VERSION

app = typer.Typer(
    add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False
)
for command in (
    init.init,
    plan.plan,
    compile.compile,
    run.run,
    decode.decode,
    validate.validate,
    bundle.bundle,
    accept.accept,
    braket.devices,
    braket.submit,
    braket.status,
    braket.fetch,
    braket.cancel,
    schema.schema,
):
    app.command()(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"qasmshadow {VERSION}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Estimate many observables from few copies of a quantum state.

    Start with `qasmshadow init ghz`, then `qasmshadow compile ghz.json -o out.qasm`.
    Exit status: 0 done, 1 a check or a task failed, 2 bad input.
    """


def dispatch(arguments: list[str] | None = None) -> None:
    """Run one command line. It always ends in SystemExit."""
    try:
        with bars_on_terminal():
            app(arguments, prog_name="qasmshadow")
    except QasmshadowError as error:
        print("error:", "\n".join(map(one_line, str(error).split("\n"))), file=sys.stderr)
        sys.exit(error.exit_status)


def main() -> None:
    # Ending through an exception lets unfinished files be removed.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    # Starting a thread for each core costs more than our small matrices gain from it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Searching the libraries for cycles, as they load and again at exit, takes a fifth of a short command.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    dispatch()
