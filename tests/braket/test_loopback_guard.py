"""The guard is tried with audit events raised by hand and with fakes: nothing here opens a connection."""

import socket
import subprocess
import sys

import pytest
from loopback_guard import BeyondLoopback, guarded


def events(host):
    return [
        ("socket.connect", None, (host, 443)),
        ("socket.sendto", None, (host, 53)),
        ("socket.sendmsg", None, (host, 53)),
        ("socket.getaddrinfo", host, 443, 0, 0, 0),
        ("socket.gethostbyname", host),
        ("socket.gethostbyaddr", host),
        ("socket.getnameinfo", (host, 443)),
    ]


@pytest.mark.parametrize("host", ["192.0.2.1", "2001:db8::1", "host.invalid", b"127.0.0.1.invalid", ""])
def test_every_way_out_is_refused(host):
    for event in events(host):
        with pytest.raises(BeyondLoopback):
            sys.audit(*event)


@pytest.mark.parametrize("host", ["127.0.0.1", "::1", "localhost"])
def test_loopback_passes(host):
    for event in events(host):
        sys.audit(*event)
    assert guarded(lambda _, address: address)(None, (host, 80)) == (host, 80)


def test_a_name_is_refused_before_connect_can_resolve_it():
    reached = []
    connect = guarded(lambda _, address: reached.append(address))
    with pytest.raises(BeyondLoopback):
        connect(None, ("host.invalid", 80))
    assert not reached
    assert socket.socket.connect.__qualname__ == connect.__qualname__


def test_subprocesses_are_guarded():
    code = "import sys; sys.audit('socket.connect', None, ('192.0.2.1', 443))"
    child = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert child.returncode == 1
    assert "loopback only" in child.stderr
