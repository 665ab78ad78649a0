OPENQASM 3.0;
// qasmshadow program b9e1c286a364da4b (version 0.1.0)
// Shadow tomography: 2 effects on 2 copies of a state, algorithm rotation, layout log-memory.
// Output: 4 bits, a group an effect. A group's outcome is its number of ones.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "stdgates.inc";

// prepare one copy of the state
gate qs_prepare a0, a1 {
  ry(1.1) a0;
  rx(0.4) a1;
  cx a0, a1;
  rz(0.7) a1;
}

// mark effect 0: Z0
gate qs_mark0 a0 {
  x a0;
}

// 0 to the Fourier basis, and back
gate qs_spread a0, a1 {
  h a0;
  h a1;
}

// add the first qubit to the total
gate qs_add a0, a1, a2 {
  cp(-3.141592653589793) a0, a1;
  cp(1.5707963267948966) a0, a2;
}

// inverse Fourier transform
gate qs_iqft2 a0, a1 {
  h a0;
  cp(-1.5707963267948966) a0, a1;
  h a1;
}

// start one pointer qubit
gate qs_start a0 {
  rx(1.0471975511965976) a0;
  h a0;
}

// turn a pointer qubit for one copy
gate qs_turn a0, a1 {
  crz(0.5235987755982988) a0, a1;
}

// turn a pointer qubit for 2 copies
gate qs_turn_2 a0, a1 {
  crz(1.0471975511965976) a0, a1;
}

// turn one pointer qubit for measurement
gate qs_read a0 {
  h a0;
}

// Fourier transform, without swaps
gate qs_qft2 a0, a1 {
  h a1;
  cp(1.5707963267948966) a0, a1;
  h a0;
}

// take the first qubit from the total
gate qs_subtract a0, a1, a2 {
  cp(3.141592653589793) a0, a1;
  cp(-1.5707963267948966) a0, a2;
}

// undo the marker of effect 0
gate qs_unmark0 a0 {
  x a0;
}

// mark effect 1: X0 X1
gate qs_mark1 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 1
gate qs_unmark1 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

qubit[1] pointer;  // one qubit of a pointer at a time
qubit[2] total;  // the number of marked copies, least significant bit first
qubit[4] copies;  // 2 copies of the state; qubit q of copy i is copies[2*i + q]
bit[4] c;

for int i in [0:1] {
  qs_prepare copies[2*i], copies[2*i + 1];
}
for int i in [0:1] {
  qs_mark0 copies[2*i];
}
qs_spread total[0], total[1];
for int i in [0:1] {
  qs_add copies[2*i], total[0], total[1];
}
qs_iqft2 total[0], total[1];
for int batch in [0:1] {
  reset pointer[0];
  qs_start pointer[0];
  qs_turn total[0], pointer[0];
  qs_turn_2 total[1], pointer[0];
  qs_read pointer[0];
  c[batch] = measure pointer[0];
}
qs_qft2 total[0], total[1];
for int i in [0:1] {
  qs_subtract copies[2*i], total[0], total[1];
}
qs_spread total[0], total[1];
for int i in [0:1] {
  qs_unmark0 copies[2*i];
}
for int i in [0:1] {
  qs_mark1 copies[2*i], copies[2*i + 1];
}
qs_spread total[0], total[1];
for int i in [0:1] {
  qs_add copies[2*i + 1], total[0], total[1];
}
qs_iqft2 total[0], total[1];
for int batch in [0:1] {
  reset pointer[0];
  qs_start pointer[0];
  qs_turn total[0], pointer[0];
  qs_turn_2 total[1], pointer[0];
  qs_read pointer[0];
  c[batch + 2] = measure pointer[0];
}
qs_qft2 total[0], total[1];
for int i in [0:1] {
  qs_subtract copies[2*i + 1], total[0], total[1];
}
qs_spread total[0], total[1];
for int i in [0:1] {
  qs_unmark1 copies[2*i], copies[2*i + 1];
}
