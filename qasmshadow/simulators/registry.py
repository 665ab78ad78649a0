"""From what a user calls a backend to its sampler."""

from typing import Any

from qasmshadow.machines.machine import Machine
from qasmshadow.simulators.aer import AER
from qasmshadow.simulators.braket_local import BRAKET_LOCAL
from qasmshadow.simulators.model import ModelSampler
from qasmshadow.simulators.noisy import NoisySampler
from qasmshadow.simulators.qir import QIR
from qasmshadow.simulators.sampler import Sampler
from qasmshadow.simulators.text import TextSampler
from qasmshadow.support.errors import InputError, unknown_name

MODEL = ModelSampler.name
# The simulators of emitted text.
BACKENDS = {backend.name: backend for backend in (AER, QIR, BRAKET_LOCAL)}


def find_sampler(
    backend: str | Any,
    machine: Machine | None = None,
    target: str | None = None,
    max_qubits: int | None = None,
) -> Sampler:
    """The sampler of a name, a Qiskit backend or a `BaseSamplerV2`.

    Args:
        backend: What runs the circuits.
        machine: What they are compiled for. Under a name, its errors are simulated too.
        target: The form of text that a named simulator reads, where there is no machine.
        max_qubits: The limit on their width, where there is no machine.
    """
    if not isinstance(backend, str):
        from qasmshadow.simulators.qiskit_sampler import QiskitSampler

        return QiskitSampler(backend, machine, max_qubits)
    if backend != MODEL and backend not in BACKENDS:
        raise unknown_name("backend", backend, [MODEL, *BACKENDS])
    if machine is not None:
        if backend != AER.name:
            raise InputError(
                f"backend: found {backend!r}, but a device is simulated on {AER.name}. Leave it out."
            )
        return NoisySampler(machine)
    if backend != MODEL:
        return TextSampler(BACKENDS[backend], target, max_qubits)
    if target:
        raise InputError(
            f"target: the {MODEL} backend runs no program. Leave it out, or choose another backend."
        )
    return ModelSampler(max_qubits)
