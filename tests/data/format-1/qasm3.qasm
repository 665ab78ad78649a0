OPENQASM 3.0;
// qasmshadow program 88b9ac1494d4cc88 (version 0.1.0)
// Shadow tomography: 2 effects on 2 copies of a state, algorithm compact, layout read-once.
// Output: 6 bits, a group an effect. A group's outcome is its value, least significant bit first.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "stdgates.inc";

// Fourier transform of 2 signed bits, without swaps
gate qs_qft3 a0, a1, a2 {
  h a2;
  cp(0.7853981633974483) a0, a2;
  cp(-1.5707963267948966) a1, a2;
  h a1;
  cp(1.5707963267948966) a0, a1;
  h a0;
}

// start a pointer of 3 qubits and width 1
gate qs_start a0, a1, a2 {
  ry(0.8410686705679302) a1;
  ry(2.0344439357957027) a0;
  cx a1, a0;
  ry(-1.1071487177940904) a0;
  cx a1, a0;
  qs_qft3 a0, a1, a2;
}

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

// add 1.5 to a pointer if the first qubit is 1
gate qs_add a0, a1, a2, a3 {
  cp(-4.71238898038469) a0, a1;
  cp(2.356194490192345) a0, a2;
  cp(1.1780972450961724) a0, a3;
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

// inverse Fourier transform
gate qs_iqft3 a0, a1, a2 {
  h a0;
  cp(-1.5707963267948966) a0, a1;
  h a1;
  cp(-1.5707963267948966) a1, a2;
  cp(-0.7853981633974483) a0, a2;
  h a2;
}

qubit[3] pointer0;  // the pointer of effect 0
qubit[3] pointer1;  // the pointer of effect 1
qubit[2] copy;  // one copy of the state at a time
bit[6] c;

qs_start pointer0[0], pointer0[1], pointer0[2];
qs_start pointer1[0], pointer1[1], pointer1[2];
for int i in [0:1] {
  reset copy[0];
  reset copy[1];
  qs_prepare copy[0], copy[1];
  qs_mark0 copy[0];
  qs_add copy[0], pointer0[0], pointer0[1], pointer0[2];
  qs_unmark0 copy[0];
  qs_mark1 copy[0], copy[1];
  qs_add copy[1], pointer1[0], pointer1[1], pointer1[2];
  qs_unmark1 copy[0], copy[1];
}
qs_iqft3 pointer0[0], pointer0[1], pointer0[2];
qs_iqft3 pointer1[0], pointer1[1], pointer1[2];
c[0] = measure pointer0[0];
c[1] = measure pointer0[1];
c[2] = measure pointer0[2];
c[3] = measure pointer1[0];
c[4] = measure pointer1[1];
c[5] = measure pointer1[2];
