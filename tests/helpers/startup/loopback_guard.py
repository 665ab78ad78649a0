"""Makes every connection and name lookup beyond loopback fail, before it is made."""

import ipaddress
import socket
import sys
from functools import cache

_LOOKUPS = {"socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr"}
_SENDS = {"socket.connect", "socket.sendto", "socket.sendmsg"}


class BeyondLoopback(BaseException):
    """Not an Exception, so that no client's retry loop can hide it."""


def require_loopback(host):
    name = host.decode() if isinstance(host, bytes) else host
    if name in (None, "localhost"):
        return
    try:
        if ipaddress.ip_address(name).is_loopback:
            return
    except ValueError:
        pass
    raise BeyondLoopback(f"tests may reach loopback only, not {name!r}")


def _require_local(address):
    # Anything but a tuple is a Unix socket's path, or no address at all.
    if isinstance(address, tuple):
        require_loopback(address[0])


def _audit(event, arguments):
    if event in _LOOKUPS:
        require_loopback(arguments[0])
    elif event in _SENDS:
        _require_local(arguments[1])
    elif event == "socket.getnameinfo":
        _require_local(arguments[0])


def guarded(method):
    """A socket resolves a host name before it raises its audit event, so these methods are checked first."""

    def checked(self, *arguments):
        _require_local(arguments[-1])
        return method(self, *arguments)

    return checked


@cache
def install():
    sys.addaudithook(_audit)
    for name in ("connect", "connect_ex", "sendto"):
        setattr(socket.socket, name, guarded(getattr(socket.socket, name)))
