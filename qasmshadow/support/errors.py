"""The two ways a command can fail. Both are caught once, at the top of the command line."""

import difflib
from collections.abc import Iterable


class QasmshadowError(Exception):
    """An expected failure whose message is complete: it is shown without a traceback."""

    exit_status = 1


class InputError(QasmshadowError, ValueError):
    """Bad input. The message names the place, what was found and what would work."""

    exit_status = 2


class TaskError(QasmshadowError):
    """Good input, but a remote task or service failed."""


def unknown_name(kind: str, found: str, accepted: Iterable[str]) -> InputError:
    """The error for a name outside a fixed set, with the nearest accepted one."""
    names = list(accepted)
    nearest = difflib.get_close_matches(found, names, n=1)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    return InputError(f"unknown {kind} {found!r}.{hint} Use one of: {', '.join(names)}.")
