"""Task records of format 1, which hold one task of one program. Frozen: users have these on disk."""

from typing import Any


def upgraded(document: dict[str, Any]) -> dict[str, Any]:
    """The same record in format 2. Its request and token stay as they are, since Braket may know them."""
    request = document.get("request")
    folder = request.get("outputS3KeyPrefix") if isinstance(request, dict) else None
    return {
        **document,
        "format_version": 2,
        # The record's copy and the task's result shared one folder.
        "s3_folder": folder if isinstance(folder, str) else "",
        "shots_asked": None,
        "maybe_sent": True,
        "programs": [0],
        "serial": 0,
        "successful_shots": None,
        "resent": False,
        "further_tasks": [],
    }
