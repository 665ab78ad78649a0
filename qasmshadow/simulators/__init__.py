"""Everything that runs circuits, each as a `Sampler`: exact distributions, simulators and Qiskit backends."""
