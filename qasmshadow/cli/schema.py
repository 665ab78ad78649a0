"""`qasmshadow schema`."""

import qasmshadow
from qasmshadow.cli.output import print_json


def schema() -> None:
    """Print the JSON Schema of specs, for editors."""
    print_json(qasmshadow.schema())
