import sys

import qasmshadow
from qiskit import QuantumCircuit, qasm3, transpile
from qiskit.quantum_info import SparseObservable
from qiskit_aer import AerSimulator

label = "001" * 10
state = QuantumCircuit(30)
state.x(range(0, 30, 3))
observables = [SparseObservable(label), SparseObservable(label[::-1])]
spec = {"state": state, "observables": observables, "algorithm": "naive", "copies": 2, "layout": "static"}
try:
    program = qasmshadow.compile(spec)
except qasmshadow.InputError as error:
    print(error)
    sys.exit(2)
circuits = [transpile(qasm3.loads(program.text(n)), basis_gates=["u", "cx"], optimization_level=0) for n in range(len(program.programs))]
result = qasmshadow.decode(program, AerSimulator(method="matrix_product_state").run(circuits, shots=5).result())
print([estimate.value for estimate in result.estimates], result.notes)
