OPENQASM 3.0;
// qasmshadow program 22d5d39492088123 (version 0.1.0)
// Shadow tomography: 2 effects on 1 copies of a state, algorithm groups, layout read-once.
// This is program 1 (data) of a set of 2, numbered from 0.
// Output: 2 bits, a group an effect. A group's outcome is its number of ones.
// Run all programs at the same inputs, and keep each point's results apart.
// Decode with `qasmshadow decode` and the manifest, the first program's name followed by .json.
include "stdgates.inc";

// prepare one copy of the state
gate qs_prepare(p0) a0, a1 {
  ry(p0) a0;
  rx(0.4) a1;
  cx a0, a1;
}

input float a;
qubit[2] copy;  // one copy of the state at a time
bit[2] c;

qs_prepare(a) copy[0], copy[1];
h copy[0];
h copy[1];
x copy[0];
x copy[1];
c[0] = measure copy[0];
c[1] = measure copy[1];
