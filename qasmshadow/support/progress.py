"""Progress of long work. The library stays silent until the command line asks for bars."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar

QUIET_SECONDS = 0.4

_visible: ContextVar[bool] = ContextVar("progress_visible", default=False)


@contextlib.contextmanager
def _visibility(visible: bool) -> Iterator[None]:
    token = _visible.set(visible)
    try:
        yield
    finally:
        _visible.reset(token)


def bars_on_terminal() -> contextlib.AbstractContextManager[None]:
    return _visibility(sys.stderr.isatty())


@contextlib.contextmanager
def progress(description: str, total: float | None) -> Iterator[Callable[[float], None]]:
    """Yield a function that adds to the work done. Quick work and nested work show no bar.

    Work of unknown size shows a moving bar from the start.
    """
    if not _visible.get():
        yield lambda amount: None
        return

    from rich.console import Console
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task(description, total=total)
    show_at = time.monotonic() + QUIET_SECONDS

    def advance(amount: float) -> None:
        bar.advance(task, amount)
        if not bar.live.is_started and time.monotonic() >= show_at:
            bar.start()

    if total is None:
        bar.start()
    try:
        with _visibility(False):
            yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
