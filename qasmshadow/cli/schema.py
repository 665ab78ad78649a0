"""`qasmshadow schema`."""

from typing import Annotated

from typer import Option

import qasmshadow
from qasmshadow.cli.output import print_json


def schema(
    machine: Annotated[bool, Option("--machine", help="That of machine files instead.")] = False,
) -> None:
    """Print the JSON Schema of specs, for editors."""
    print_json(qasmshadow.schema(machine=machine))
