"""The ways in which a file fails the check of its meaning, beyond being unreadable."""

from qasmshadow.formats.qasm.syntax import Fault


class Differs(Fault):
    """A piece of the file was recognised, and is not what the manifest says."""


class DiffersInCouplings(Differs):
    """That piece is what a copy undergoes."""


class NotProved(Fault):
    """The file does not fall into pieces that can be checked. It may be right or wrong."""


class Unrecognised(NotProved):
    """A piece is in no form that is known here, however the file's loops are taken."""
