"""A private AWS for each test: the stand-in for Braket, and moto for S3 and STS."""

import json
import logging
import time
from pathlib import Path
from types import SimpleNamespace

import botocore.endpoint
import botocore.hooks
import botocore.loaders
import botocore.regions
import botocore.session
import pytest

import qasmshadow
from qasmshadow.braket import sending, tasks
from tests.braket.documents import documents
from tests.braket.stand_in import StandIn
from tests.braket.storage import Storage


@pytest.fixture(scope="session")
def storage():
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    storage = Storage()
    yield storage
    storage.close()


@pytest.fixture(scope="session")
def quick_clients():
    """Every boto3 client would otherwise read and prepare the same megabytes of JSON again."""
    loader, names, rules = botocore.loaders.create_loader(), {}, {}
    alias, provider = botocore.hooks.EventAliaser._alias_event_name, botocore.regions.EndpointProvider

    def aliased(self, name):
        return names.get(name) or names.setdefault(name, alias(self, name))

    def provided(ruleset_data, **options):
        key = id(ruleset_data)
        return rules.get(key) or rules.setdefault(key, provider(ruleset_data, **options))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(botocore.session, "create_loader", lambda *_: loader)
        patch.setattr(botocore.hooks.EventAliaser, "_alias_event_name", aliased)
        patch.setattr(botocore.regions, "EndpointProvider", provided)
        yield


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working directory, with the two templates in it."""
    monkeypatch.chdir(tmp_path)
    qasmshadow.init("ionq")
    qasmshadow.init("rigetti")
    return tmp_path


@pytest.fixture
def pauses(monkeypatch):
    """The waits between retries and between polls, noted instead of slept."""
    noted = []
    clock = SimpleNamespace(sleep=noted.append, monotonic=lambda: sum(noted), time=time.time)
    monkeypatch.setattr(botocore.endpoint, "time", clock)
    monkeypatch.setattr(tasks, "time", clock)
    monkeypatch.setattr(sending, "time", clock)
    return noted


@pytest.fixture
def aws(storage, quick_clients, folder, pauses, monkeypatch):
    storage.reset()
    stand_in = StandIn(documents(), storage)
    monkeypatch.setenv("AWS_ENDPOINT_URL", storage.url)
    monkeypatch.setenv("AWS_ENDPOINT_URL_BRAKET", stand_in.url)
    yield stand_in
    stand_in.close()
    assert not storage.deletions


@pytest.fixture
def edit_json():
    """Sets keys in a JSON file. None removes one."""

    def edit(path, **changes):
        merged = json.loads(Path(path).read_text()) | changes
        kept = {key: value for key, value in merged.items() if value is not None or key not in changes}
        Path(path).write_text(json.dumps(kept))

    return edit
