"""`qasmshadow cancel`."""

import qasmshadow
from qasmshadow.cli.braket_options import Profile, Records, TaskName
from qasmshadow.cli.braket_output import print_status
from qasmshadow.cli.options import AsJson


def cancel(task: TaskName, profile: Profile = None, records: Records = None, as_json: AsJson = False) -> None:
    """Cancel a Braket task that has not run yet."""
    print_status(qasmshadow.cancel(task, profile=profile, records=records), as_json)
