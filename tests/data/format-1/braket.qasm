OPENQASM 3.0;
// qasmshadow program 3ca2df79d60e6116 (version 0.1.0)
// Shadow tomography: 2 effects on 2 copies of a state, algorithm rotation, layout read-once.
// Output: 4 bits, a group an effect. A group's outcome is its number of ones. Bits from 4 on are scratch.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.

// start one pointer qubit
gate qs_start a0 {
  rx(1.0471975511965976) a0;
  h a0;
}

// prepare one copy of the state
gate qs_prepare a0, a1 {
  ry(1.1) a0;
  rx(0.4) a1;
  cnot a0, a1;
  rz(0.7) a1;
}

// mark effect 0: Z0
gate qs_mark0 a0 {
  x a0;
}

// turn a pointer qubit for one copy
gate qs_turn a0, a1 {
  rz(0.2617993877991494) a1;
  zz(-0.2617993877991494) a0, a1;
}

// undo the marker of effect 0
gate qs_unmark0 a0 {
  x a0;
}

// mark effect 1: X0 X1
gate qs_mark1 a0, a1 {
  h a0;
  h a1;
  cnot a0, a1;
  x a1;
}

// undo the marker of effect 1
gate qs_unmark1 a0, a1 {
  x a1;
  cnot a0, a1;
  h a1;
  h a0;
}

// turn one pointer qubit for measurement
gate qs_read a0 {
  h a0;
}

qubit[6] q;
bit[5] c;

qs_start q[0];
qs_start q[1];
qs_start q[2];
qs_start q[3];
for int i in [0:1] {
  c[4] = measure q[4];
  reset q[4];
  c[4] = measure q[5];
  reset q[5];
  qs_prepare q[4], q[5];
  qs_mark0 q[4];
  qs_turn q[4], q[0];
  qs_turn q[4], q[1];
  qs_unmark0 q[4];
  qs_mark1 q[4], q[5];
  qs_turn q[5], q[2];
  qs_turn q[5], q[3];
  qs_unmark1 q[4], q[5];
}
qs_read q[0];
qs_read q[1];
qs_read q[2];
qs_read q[3];
c[0] = measure q[0];
c[1] = measure q[1];
c[2] = measure q[2];
c[3] = measure q[3];
