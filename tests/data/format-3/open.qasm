OPENQASM 3.0;
// qasmshadow program aba42fb505ba5469 (version 0.1.0)
// Shadow tomography: 1 effects on 1 copies of a state, algorithm groups, layout read-once.
// This is program 0 (data) of a set of 2, numbered from 0.
// Output: 1 bits, a group an effect. A group's outcome is its number of ones.
// Run all programs at the same inputs, and keep each point's results apart.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "stdgates.inc";

// prepare one copy of the state
gate qs_prepare(p0) a0, a1 {
  ry(p0) a0;
  rx(0.4) a1;
  cx a0, a1;
}

input float a;
qubit[2] copy;  // one copy of the state at a time
bit[1] c;

qs_prepare(a) copy[0], copy[1];
x copy[0];
c[0] = measure copy[0];
