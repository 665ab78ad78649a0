"""`qasmshadow status`."""

import qasmshadow
from qasmshadow.cli.braket_options import Profile, Records, TaskName
from qasmshadow.cli.braket_output import print_status
from qasmshadow.cli.options import AsJson


def status(task: TaskName, profile: Profile = None, records: Records = None, as_json: AsJson = False) -> None:
    """Show a Braket task's state and queue position. Exit status 1 if it will never have a result."""
    found = qasmshadow.status(task, profile=profile, records=records)
    print_status(found, as_json)
    found.require_alive()
