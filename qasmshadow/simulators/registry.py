"""The simulators of emitted text, by name."""

from qasmshadow.simulators.aer import AER
from qasmshadow.simulators.braket_local import BRAKET_LOCAL
from qasmshadow.simulators.qir import QIR

BACKENDS = {backend.name: backend for backend in (AER, QIR, BRAKET_LOCAL)}
