"""What one `submit` command asks for, and which record on disk is of that very submission.

A submission is one spec file, one device and one task number. The digests here rest on what the user gave and
never on the gates, so that a newer compiler meets the records of an older one. They may never change.
"""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from pathlib import Path

from qasmshadow.braket import store
from qasmshadow.braket.arns import DeviceArn
from qasmshadow.braket.record import Record
from qasmshadow.braket.request import Destination, digest
from qasmshadow.machines.machine import Limits
from qasmshadow.planning.job import Job

# A record with its file.
Held = tuple[Path, Record]


@dataclass(frozen=True, kw_only=True)
class Order:
    """The arguments of `submit`."""

    job: Job
    # None for a spec that is not a file.
    spec_path: Path | None
    # None only in a dry run on a capability document.
    device_arn: str | None
    shots: int | None
    # None is the first, unless a later one is of this very submission.
    task_number: int | None
    limits: Limits
    native: bool
    # Of the records.
    folder: Path
    s3: Destination | None
    region: str | None
    profile: str | None

    @property
    def number(self) -> int:
        """The task number of a new record."""
        return self.task_number or 1

    @property
    def path(self) -> Path:
        """Where a new record goes."""
        return self._path_of(self.number)

    @cached_property
    def inputs(self) -> str:
        """A digest of the spec, its files and the options that shape the programs."""
        spec = self.job.spec
        native = [("native", spec.layout)] * self.native
        return digest(spec.sha256, spec.file_hashes, spec.algorithm, self.limits.stated(), *native)

    def name(self, number: int | None = None) -> str:
        """Of the S3 folder. Shots and content stay out, so that a change of them meets the old record."""
        spec = str(self.spec_path.resolve()) if self.spec_path else self.job.spec.sha256
        return digest(spec, self.device_arn, number or self.number)[:24]

    def destination(self, region: str, account: str) -> Destination:
        """Where in S3 a new submission goes."""
        return self.s3 or Destination.default(region, account)

    def local_record(self) -> Held | None:
        """The record of this very submission under any name, or else whatever record stands in its place."""
        same = [
            (path, record)
            for path, record in store.readable_records(self.folder)
            if record.maybe_sent and self.task_number in (None, record.number) and not self.difference(record)
        ]
        if same:
            return max(same, key=lambda held: bool(held[1].arns))
        record = store.read_record(self.path) if self.path.exists() else None
        return (self.path, record) if record and record.maybe_sent else None

    def difference(self, record: Record) -> str | None:
        """How the record's submission differs from this one, to follow "submitted"."""
        if record.device_arn != self.device_arn:
            return f"on {record.device_arn}"
        if self.shots not in (None, record.shots_asked, record.quote.shots):
            return f"with {record.quote.shots:,} shots, not {self.shots:,}"
        if record.inputs != self.inputs:
            return "before the spec, its files or the options changed"
        return None

    def redirects(self, record: Record) -> bool:
        """Whether this names another region, bucket or prefix than the record."""
        region = self.region or record.region
        stored = Destination(record.bucket, record.s3_folder.rpartition("/")[0])
        return (region, self.destination(region, record.account)) != (record.region, stored)

    def conflict(self, path: Path, record: Record) -> str:
        """The refusal of this order, if the record differs from it."""
        return (
            f"{path}: this spec was submitted already, {self.difference(record)}. Follow that task with "
            f"`qasmshadow status {path}`, or pay for another by adding {self.next_number}."
        )

    @property
    def next_number(self) -> str:
        """The option that asks for a new submission."""
        return f"--task-number {next(n for n in count(self.number + 1) if not self._path_of(n).exists())}"

    def _path_of(self, number: int) -> Path:
        spec = self.spec_path.stem[:100] if self.spec_path else f"spec-{self.job.spec.sha256[:8]}"
        name = DeviceArn.parse(self.device_arn).name.lower() if self.device_arn else "device"
        return self.folder / ".".join([spec, re.sub(r"\W", "-", name), f"{number}{store.ENDING}"])
