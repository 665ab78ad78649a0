OPENQASM 3.0;
// qasmshadow program 68c1aebe950022bf (version 0.1.0)
// Shadow tomography: 2 effects on 1 copies of a state, algorithm groups, layout read-once.
// This is program 1 (data) of a set of 4, numbered from 0.
// Output: 2 bits, a group an effect. A group's outcome is its number of ones.
// Decode with `qasmshadow decode` and the manifest, the first program's name followed by .json.
include "stdgates.inc";

// prepare one copy of the state
gate qs_prepare a0, a1 {
  ry(0.9) a0;
  rx(0.4) a1;
  cx a0, a1;
  rz(1.1) a1;
}

qubit[2] copy;  // one copy of the state at a time
bit[2] c;

qs_prepare copy[0], copy[1];
h copy[0];
h copy[1];
x copy[0];
x copy[1];
c[0] = measure copy[0];
c[1] = measure copy[1];
