"""`qasmshadow init`."""

from typing import Annotated

from typer import Argument

import qasmshadow
from qasmshadow.cli.options import AsJson
from qasmshadow.cli.output import print_json, print_table


def init(
    template: Annotated[str | None, Argument(metavar="[TEMPLATE]", help="Leave it out to list them.")] = None,
    as_json: AsJson = False,
) -> None:
    """List the templates, or write one into this folder."""
    if template is None:
        available = qasmshadow.templates()
        if as_json:
            print_json(
                {"templates": [{"name": name, "description": text} for name, text in available.items()]}
            )
        else:
            print_table(["template", "description"], available.items(), text_columns=2)
        return
    paths = [str(path) for path in qasmshadow.init(template)]
    if as_json:
        print_json({"spec": paths[0], "files": paths})
    else:
        print(f"Wrote {', '.join(paths)}. Next: qasmshadow plan {paths[0]}")
