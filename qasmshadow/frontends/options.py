"""The keys of a spec that a front end takes as options."""

from collections.abc import Mapping
from typing import Any

from qasmshadow.spec.document import Document
from qasmshadow.support.errors import InputError, unknown_name

# What the other library's call says, or what applies to pointers alone.
_NOT_OPTIONS = {"schema_address", "description", "state", "observables", "parameters", "sweep", "epsilon"}
_NOT_OPTIONS |= {
    "copies",
    "pointer",
    "pointer_batch",
    "sums",
    "coupling",
    "copy_batch",
    "preparation_t_gates",
}
_ALGORITHMS = ("groups", "shadows")


def spec_options(options: Mapping[str, Any], refused: tuple[str, ...] = ()) -> dict[str, Any]:
    """The options that are set, with the default algorithm. Their values are checked with the first spec.

    >>> spec_options({"grouping": "qubit-wise", "mitigation": None})
    {'algorithm': 'groups', 'grouping': 'qubit-wise'}
    """
    accepted = [key for key in Document.model_fields if key not in _NOT_OPTIONS and key not in refused]
    for key in options:
        if key not in accepted:
            raise unknown_name("option", key, accepted)
    chosen = {"algorithm": _ALGORITHMS[0]} | {
        key: value for key, value in options.items() if value is not None
    }
    if chosen["algorithm"] not in _ALGORITHMS:
        raise InputError(
            f"algorithm: found {chosen['algorithm']!r}. Use {' or '.join(_ALGORITHMS)}, which take one copy "
            "a shot, or use `run` for the others."
        )
    return chosen
