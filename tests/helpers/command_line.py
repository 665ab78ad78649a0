"""Running the command line in this process."""

import contextlib
import io
import json
from dataclasses import dataclass
from unittest import mock

import pytest

from qasmshadow.cli.main import dispatch


@dataclass(frozen=True)
class Finished:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    def fails(self, status, *phrases):
        return self.status == status and all(phrase in self.err for phrase in phrases)


class _Terminal(io.StringIO):
    def isatty(self):
        return True


def command(line, *more, typed=None):
    """The words of `line`, then each of `more`. With `typed`, there is a terminal, and that is the answer."""
    out, err = io.StringIO(), io.StringIO()
    with (
        mock.patch("sys.stdin", io.StringIO() if typed is None else _Terminal(f"{typed}\n")),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        pytest.raises(SystemExit) as ended,
    ):
        dispatch([*line.split(), *map(str, more)])
    return Finished(ended.value.code or 0, out.getvalue(), err.getvalue())
