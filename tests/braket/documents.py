"""Capability documents of our own making, in the service's format."""

IONQ = "arn:aws:braket:us-east-1::device/qpu/ionq/Forte-Enterprise-1"
RIGETTI = "arn:aws:braket:us-west-1::device/qpu/rigetti/Cepheus-1-108Q"
IQM = "arn:aws:braket:eu-north-1::device/qpu/iqm/Garnet"
SV1 = "arn:aws:braket:::device/quantum-simulator/amazon/sv1"

SET_LIMITS = {"maximumExecutables": 100, "maximumTotalShots": 200_000}
SHARED_GATES = "h x y z s si t ti rx ry rz cnot swap"


def document(family, qubits, gates, shots, price, unit="shot", *, native=(), fidelity=None):
    paradigm = {"qubitCount": qubits}
    if native:
        paradigm |= {"nativeGateSet": list(native), "connectivity": {"fullyConnected": "zz" in native}}
    return {
        "braketSchemaHeader": {"name": f"braket.device_schema.{family}.capabilities", "version": "1"},
        "service": {"shotsRange": list(shots), "deviceCost": {"price": price, "unit": unit}},
        "action": {
            "braket.ir.openqasm.program": {
                "supportedOperations": f"{SHARED_GATES} {gates}".split(),
                "requiresAllQubitsMeasurement": not native,
            },
            **({"braket.ir.openqasm.program_set": SET_LIMITS.copy()} if family in ("rigetti", "iqm") else {}),
        },
        "paradigm": paradigm,
        "standardized": fidelity,
    }


def documents():
    """By ARN, and fresh at each call, so that a test may alter them."""
    couplers = {
        pair: {"twoQubitGateFidelity": [{"fidelity": fidelity}]}
        for pair, fidelity in [("0-1", 0.995), ("1-2", 0.99), ("2-3", 0.5)]
    }
    by_pair, overall = {"twoQubitProperties": couplers}, {"twoQubitGateFidelity": [{"fidelity": 0.99}]}
    every = "cz cphaseshift xx yy zz"
    return {
        IONQ: document("ionq", 36, "xx yy zz", (100, 5000), 0.08, native=["gpi", "zz"], fidelity=overall),
        RIGETTI: document(
            "rigetti", 107, "cz cphaseshift", (10, 50000), 0.000425, native=["cz"], fidelity=by_pair
        ),
        IQM: document("iqm", 20, every, (1, 20000), 0.00145, native=["prx", "cz"], fidelity=by_pair),
        SV1: document("simulators", 34, every, (0, 50000), 0.075, "minute"),
    }
