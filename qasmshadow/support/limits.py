"""How large an input may be. docs/reference/spec.md lists these; the size of files is in support/text.py."""

MAX_QUBITS = 10_000
# Observables, and also distinct effects.
MAX_EFFECTS = 100_000
# For every method but shadows, which compares no pairs. Paulis take a bit for each pair.
MAX_PAIRED_EFFECTS = 50_000
# Different recipes times qubits, in shadows that were taken elsewhere.
MAX_FOREIGN_BASES = 2_000_000
# Unless all are Paulis, each pair takes a number, in memory and in the manifest.
MAX_TABULATED_EFFECTS = 8_000
MAX_TERMS = 100_000
# In an integral file, and in a fermionic operator before equal products are added up.
MAX_ORBITALS = 500
MAX_MAJORANA_PRODUCTS = 8_000_000
MAX_WEIGHT = 1e100
# Of a value's largest weight, and of delta. Their squares and reciprocals must fit a float.
MIN_WEIGHT = MIN_DELTA = 1e-100

MAX_AMPLITUDE_QUBITS = 16
MAX_DENSITY_QUBITS = 8
MAX_MATRIX_QUBITS = 7
MAX_PURITY_QUBITS = 6
MAX_REDUCED_QUBITS = 5
MAX_TWO_BODY_MODES = 20
MAX_SHADOW_PROGRAMS = 5_000

# In one circuit, once loops and definitions are expanded.
MAX_GATES = 1_000_000
# Statements, loop rounds and arithmetic, weighed roughly by the time that they take.
MAX_WORK = 2_000_000
# In all the circuits of a spec.
MAX_TOTAL_GATES = 3_000_000
MAX_NESTING = 64

MAX_COPIES = 10**15
MAX_COUNTER_QUBITS = 62
MIN_STEP = 1e-16
MAX_STEP = 1e6
# So many shots that only bias is left of an error bound.
ENDLESS_SHOTS = 10**12
# The covariance matrix of this many estimates takes 800 MB.
MAX_COVARIANCE_ROWS = 10_000
# Copies that one adder takes. A larger batch would save about 1% of the T gates.
MAX_COPY_BATCH = 4096
