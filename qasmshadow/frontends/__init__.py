"""Our measurements inside other libraries' loops: a Qiskit estimator and a PennyLane transform."""
