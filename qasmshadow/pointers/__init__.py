"""Pointers: each holds its circuit pieces, its kick and readout laws and its estimator."""
