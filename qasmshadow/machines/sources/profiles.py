"""The machines outside Braket that have short names."""

from dataclasses import replace

from qasmshadow.formats.targets import TARGETS, Wiring
from qasmshadow.machines.machine import Errors, Machine
from qasmshadow.machines.sources.listed import AMPLE_SHOTS

PROFILES = {
    # The figures are those of arXiv:2511.05465. Quantinuum's compiler places the qubits and picks the pulses.
    "helios": Machine(
        name="Helios",
        wiring=Wiring(tuple(range(98))),
        target=replace(TARGETS["qir-looped"], device="Helios"),
        errors=Errors(one_qubit=2.5e-5, two_qubit=7.9e-4, readout=4.8e-4),
        native_zz=True,
        ample_shots=AMPLE_SHOTS,
    ),
}
