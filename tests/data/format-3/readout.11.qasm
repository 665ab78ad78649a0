OPENQASM 3.0;
// qasmshadow program fe0b0fe2a8b053ac (version 0.1.0)
// Shadow tomography: 2 effects on 1 copies of a state, algorithm groups, layout read-once.
// This is program 11 (calibration) of a set of 12, numbered from 0.
// Output: 2 bits, a group an effect. A group's outcome is its number of ones.
// Decode with `qasmshadow decode` and the manifest, the first program's name followed by .json.
include "stdgates.inc";

qubit[2] copy;  // one copy of the state at a time
bit[2] c;

x copy[0];
c[0] = measure copy[0];
c[1] = measure copy[1];
