"""A private AWS for each test: the stand-in for Braket, and moto for S3 and STS."""

import json
import logging
import time
from pathlib import Path
from types import SimpleNamespace
from urllib.request import Request, urlopen

import botocore.endpoint
import botocore.loaders
import botocore.session
import pytest
from moto.server import ThreadedMotoServer

import qasmshadow
from qasmshadow.braket import tasks
from tests.braket.documents import documents
from tests.braket.stand_in import StandIn


@pytest.fixture(scope="session")
def moto_url():
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    yield f"http://127.0.0.1:{server.get_host_and_port()[1]}"
    server.stop()


@pytest.fixture(scope="session")
def service_models():
    """Every boto3 session would otherwise read the same megabytes of JSON again."""
    return botocore.loaders.create_loader()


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
    return noted


@pytest.fixture
def aws(moto_url, service_models, folder, pauses, monkeypatch):
    urlopen(Request(f"{moto_url}/moto-api/reset", method="POST")).close()
    stand_in = StandIn(documents(), moto_url)
    monkeypatch.setenv("AWS_ENDPOINT_URL", moto_url)
    monkeypatch.setenv("AWS_ENDPOINT_URL_BRAKET", stand_in.url)
    monkeypatch.setattr(botocore.session, "create_loader", lambda *_: service_models)
    yield stand_in
    stand_in.close()


@pytest.fixture
def edit_json():
    """Sets keys in a JSON file. None removes one."""

    def edit(path, **changes):
        merged = json.loads(Path(path).read_text()) | changes
        kept = {key: value for key, value in merged.items() if value is not None or key not in changes}
        Path(path).write_text(json.dumps(kept))

    return edit
