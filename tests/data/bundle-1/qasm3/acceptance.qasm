OPENQASM 3.0;
// qasmshadow program e8209d7353f7f821: an acceptance test, to be run before the real program.
// Its small rotations add up to a visible turn: do not drop or round them.
include "stdgates.inc";

// start the probe
gate qs_probe_start a0, a1, a2 {
  x a0;
  x a1;
  h a2;
}

// one small turn
gate qs_probe_turn a0, a1, a2 {
  crz(0.1) a0, a2;
  x a0;
  cx a1, a0;
}

// turn the probe for measurement
gate qs_probe_read a0 {
  rx(-1.5707963267948966) a0;
}

// start one pointer qubit
gate qs_start a0 {
  rx(1.0471975511965976) a0;
  h a0;
}

// prepare one copy of the state
gate qs_prepare a0 {
  ry(0.9) a0;
  rz(2.7) a0;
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

qubit[3] probe;  // adds up small rotations
qubit[2] pointer0;  // the pointer of effect 0
qubit[2] pointer1;  // the pointer of effect 1
qubit[1] copy;  // one copy of the state at a time
bit[7] c;

qs_probe_start probe[0], probe[1], probe[2];
for int round in [0:7] {
  qs_probe_turn probe[0], probe[1], probe[2];
}
qs_probe_read probe[2];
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
c[0] = measure probe[0];
c[1] = measure probe[1];
c[2] = measure probe[2];
c[3:4] = measure pointer0;
c[5:6] = measure pointer1;
