"""What holds for every test. It is set on import, before any test module loads NumPy or boto3."""

import gc
import os
import socket
from collections import Counter
from pathlib import Path

import loopback_guard
from hypothesis import HealthCheck, settings

loopback_guard.install()

# Bound but not listening: a test that reaches for AWS without the stand-in is refused on our own port.
_CLOSED_PORT = socket.socket()
_CLOSED_PORT.bind(("127.0.0.1", 0))
_NOWHERE = f"http://127.0.0.1:{_CLOSED_PORT.getsockname()[1]}"
_STARTUP = str(Path(loopback_guard.__file__).parent)

# A developer's own account must stay out of reach, and a proxy on loopback would lead past the guard.
for _name in list(os.environ):
    if _name.upper().startswith(("AWS_", "AMZN_BRAKET_", "BRAKET_")) or _name.upper().endswith("_PROXY"):
        del os.environ[_name]

os.environ.update(
    AWS_ENDPOINT_URL=_NOWHERE,
    AWS_ENDPOINT_URL_BRAKET=_NOWHERE,
    AWS_ACCESS_KEY_ID="dummy-access-key",
    AWS_SECRET_ACCESS_KEY="dummy-secret-key",
    AWS_SESSION_TOKEN="dummy-session-token",
    AWS_EC2_METADATA_DISABLED="true",
    AWS_CONFIG_FILE=os.devnull,
    AWS_SHARED_CREDENTIALS_FILE=os.devnull,
    BOTO_CONFIG=os.devnull,
    NO_PROXY="*",
    QDK_PYTHON_TELEMETRY="none",
    OMP_NUM_THREADS="1",
    OPENBLAS_NUM_THREADS="1",
    MKL_NUM_THREADS="1",
    RAYON_NUM_THREADS="1",
    # For the workers: glibc then keeps large arrays' memory, and does not fault it in anew each time.
    MALLOC_MMAP_THRESHOLD_=str(2**30),
    MALLOC_TRIM_THRESHOLD_=str(2**30),
    PYTHONPATH=os.pathsep.join(filter(None, [_STARTUP, os.environ.get("PYTHONPATH")])),
)

settings.register_profile(
    "repeatable", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("repeatable")


# The libraries hold millions of objects, which the collector would walk thousands of times.
gc.set_threshold(50_000, 20, 20)


def pytest_addoption(parser):
    parser.addoption(
        "--exhaustive", action="store_true", help="Also run the cases that `thinned` leaves out."
    )


def pytest_collection_modifyitems(config, items):
    """Of a slow test that is marked `thinned`, keep every other case, from the first."""
    seen, kept, left_out = Counter(), [], []
    for item in items:
        if item.get_closest_marker("thinned") and not config.getoption("exhaustive"):
            seen[item.function] += 1
            (kept if seen[item.function] % 2 else left_out).append(item)
        else:
            kept.append(item)
    config.hook.pytest_deselected(items=left_out)
    items[:] = kept


def pytest_collection_finish():
    gc.freeze()


def pytest_unconfigure():
    _CLOSED_PORT.close()
