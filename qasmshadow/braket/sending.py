"""Turning a record's requests into tasks, each at most once.

AWS does not say how long it remembers a client token. So after any attempt that may have got through
unanswered, the task is searched for before the request is sent again.
"""

import contextlib
import random
import time
from pathlib import Path

from qasmshadow.braket import history, store
from qasmshadow.braket.failures import ServiceError
from qasmshadow.braket.record import Record
from qasmshadow.braket.request import default_bucket
from qasmshadow.braket.service import Service
from qasmshadow.support.errors import InputError, TaskError
from qasmshadow.support.files import write_file

FIRST_PAUSE_SECONDS = 0.5
LONGEST_PAUSE_SECONDS = 20.0


class Sender:
    """Sends the unanswered requests of one record. The caller holds the lock, and has searched for them."""

    def __init__(self, service: Service, path: Path, record: Record) -> None:
        self._service, self._path = service, path
        # Whether an attempt, of this run or an earlier one, may have made a task that we do not know.
        self._in_doubt = record.maybe_sent
        self.record = record.but(maybe_sent=True)
        self.notes: list[str] = []

    def send(self) -> None:
        """Raises TaskError unless every request has become a task."""
        self._copy_to_s3()
        try:
            store.write_record(self._path, self.record)
        except InputError:
            self.record = self.record.but(maybe_sent=self._in_doubt)
            self._update_copy()
            raise
        try:
            while self.record.unanswered:
                self._create(self.record.unanswered[0])
                self._in_doubt = False
                self._save()
        except ServiceError as error:
            raise TaskError(f"{error}\n{self._give_up(error)}") from None
        finally:
            self._update_copy()

    def _create(self, index: int) -> None:
        attempts = self._service.attempts
        for attempt in range(1, attempts + 1):
            try:
                arn = self._service.create_task(self.record.tasks[index].request, attempt)
            except ServiceError as error:
                self._in_doubt |= not error.without_effect
                again = error.passing and attempt < attempts
                if again or self._in_doubt:
                    longest = min(FIRST_PAUSE_SECONDS * 2 ** min(attempt - 1, 10), LONGEST_PAUSE_SECONDS)
                    time.sleep(longest * random.uniform(0.6, 1))
                if self._in_doubt:
                    self.record = history.with_lost_replies(self._service, self._path, self.record)
                if self.record.tasks[index].arn:
                    return
                # An earlier run's request that is nowhere to be found, and is invalid, never became a task.
                if attempt == 1 and error.code == "ValidationException":
                    self._in_doubt = False
                if not again:
                    raise
            else:
                self.record = self.record.with_task(index, arn=arn)
                return

    def _give_up(self, error: ServiceError) -> str:
        """Leave the record so that it bars no corrected submission, and say where things stand."""
        if sent := len(self.record.arns):
            return (
                f"Of {len(self.record.tasks)} tasks, {sent} were created. Repeat this command to send the "
                f"rest, without paying for these again, or withdraw them: qasmshadow cancel {self._path}"
            )
        if self._in_doubt:
            return (
                f"The task may exist all the same. Repeat this command: it resumes from {self._path}, and "
                "cannot create a second one."
            )
        # Marked and not deleted, since AmazonBraketFullAccess allows no deletion in S3.
        self.record = self.record.but(maybe_sent=False)
        if error.passing:
            self._save()
        else:
            store.remove_record(self._path, self.record)
        return "No task was created."

    def _save(self) -> None:
        try:
            write_file(self._path, self.record.text(), durable=True)
        except InputError as error:
            self.notes = [f"The task exists, but its ARN could not be added to the record: {error}"]

    def _update_copy(self) -> None:
        # The copy that is there already serves too, at the price of one search.
        with contextlib.suppress(ServiceError):
            history.store_copy(self._service, self.record)

    def _copy_to_s3(self) -> None:
        """This also proves, before anything is paid, that the result has somewhere to go."""
        record = self.record
        try:
            history.store_copy(self._service, record)
        except ServiceError as error:
            if not error.missing:
                raise
            if record.bucket != default_bucket(record.region, record.account):
                raise InputError(
                    f"s3: the bucket {record.bucket} does not exist. Create it, or leave --s3 out for the "
                    "default."
                ) from None
            self._service.create_default_bucket()
            history.store_copy(self._service, record)
