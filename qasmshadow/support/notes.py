"""Notes are plain strings, and warn. One that asks nothing of the reader is marked as `Information`."""


class Information(str):
    """A note that only informs. The command line prints it after "note:" and not after "warning:".

    >>> isinstance(at_place("out.qasm", Information("Two runs were pooled.")), Information)
    True
    """

    __slots__ = ()


def at_place(place: str, note: str) -> str:
    """The note after the place that it is about. Formatting alone would lose the mark."""
    return type(note)(f"{place}: {note}")
