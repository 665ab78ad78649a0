"""Running the command line in this process."""

import contextlib
import io
import json
from dataclasses import dataclass

import pytest

from qasmshadow.cli.main import dispatch


@dataclass(frozen=True)
class Finished:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def command(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err), pytest.raises(SystemExit) as ended:
        dispatch([str(argument) for argument in arguments])
    return Finished(ended.value.code or 0, out.getvalue(), err.getvalue())
