"""`pennylane_transform`. PennyLane is imported only when it is called."""

from functools import partial
from typing import Any


def pennylane_transform(qnode: Any = None, **spec_keys: Any) -> Any:
    """Measure a QNode's expectation values by groups of commuting terms, on the QNode's own device.

    The QNode's shots are the total of all groups, and go where the variance is. Each entry of a shot vector
    is shared by itself. Other measurements, and observables that are no sums of Paulis, take one further
    circuit with the QNode's shots. Without shots nothing changes.

    Args:
        qnode: Whatever a PennyLane transform takes: a QNode, a tape or a device. Without one, the result
            is a decorator.
        **spec_keys: Keys of a spec, such as `grouping` and `planning_state`.

    >>> import pennylane as qml
    >>> @pennylane_transform
    ... @qml.set_shots(100)
    ... @qml.qnode(qml.device("default.qubit"))
    ... def energy():
    ...     qml.Hadamard(0), qml.CNOT([0, 1])
    ...     return qml.expval(qml.X(0) @ qml.X(1) + 2 * qml.Z(0) @ qml.Z(1))
    >>> float(energy())
    3.0
    """
    if qnode is None:
        return partial(pennylane_transform, **spec_keys)
    import pennylane as qml

    from qasmshadow.frontends.pennylane_tapes import split_into_groups

    return qml.transform(split_into_groups)(qnode, **spec_keys)
