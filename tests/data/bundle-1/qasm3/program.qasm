OPENQASM 3.0;
// qasmshadow program 6b69a1f5531a0780 (version 0.1.0)
// Shadow tomography: 2 effects on 2 copies of a state, algorithm rotation, layout read-once.
// Output: 4 bits, a group an effect. A group's outcome is its number of ones.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "stdgates.inc";

// start one pointer qubit
gate qs_start a0 {
  rx(1.0471975511965976) a0;
  h a0;
}

// prepare one copy of the state
gate qs_prepare a0 {
  ry(0.7) a0;
}

// mark effect 0: Z0
gate qs_mark0 a0 {
  x a0;
}

// turn a pointer qubit for one copy
gate qs_turn a0, a1 {
  crz(0.5235987755982988) a0, a1;
}

// undo the marker of effect 0
gate qs_unmark0 a0 {
  x a0;
}

// mark effect 1: X0
gate qs_mark1 a0 {
  h a0;
  x a0;
}

// undo the marker of effect 1
gate qs_unmark1 a0 {
  x a0;
  h a0;
}

// turn one pointer qubit for measurement
gate qs_read a0 {
  h a0;
}

qubit[2] pointer0;  // the pointer of effect 0
qubit[2] pointer1;  // the pointer of effect 1
qubit[1] copy;  // one copy of the state at a time
bit[4] c;

qs_start pointer0;
qs_start pointer1;
for int i in [0:1] {
  reset copy[0];
  qs_prepare copy[0];
  qs_mark0 copy[0];
  qs_turn copy[0], pointer0;
  qs_unmark0 copy[0];
  qs_mark1 copy[0];
  qs_turn copy[0], pointer1;
  qs_unmark1 copy[0];
}
qs_read pointer0;
qs_read pointer1;
c[0:1] = measure pointer0;
c[2:3] = measure pointer1;
