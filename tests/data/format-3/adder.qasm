OPENQASM 3.0;
// qasmshadow program 8061947721f8e612 (version 0.1.0)
// Shadow tomography: 1 effects on 3 copies of a state, algorithm counter, layout read-once.
// Output: 3 bits, a group an effect. A group's outcome is its value, least significant bit first. Bits from 3 on are scratch.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "stdgates.inc";

// start a counter of 3 qubits and width 1
gate qs_start a0, a1, a2 {
  ry(0.8410686705679302) a1;
  ry(2.0344439357957027) a0;
  cx a1, a0;
  ry(-1.1071487177940904) a0;
  cx a1, a0;
  cx a1, a2;
}

// prepare one copy of the state
gate qs_prepare a0 {
  ry(1.0) a0;
}

// go on to mark Z0 for pointer 0
gate qs_mark0 a0 {
  x a0;
}

// part of an adder
gate qs_add_a a0, a1, a2, a3, a4, a5, a6, a7, a8, a9 {
  x a0;
  cx a0, a1;
  cx a2, a0;
  cx a3, a1;
  ccx a0, a1, a4;
  cx a3, a0;
  cx a2, a1;
  cx a0, a4;
  cx a0, a1;
  x a0;
  ccx a5, a0, a6;
  x a7;
  cx a7, a1;
  cx a4, a7;
  cx a6, a1;
  ccx a7, a1, a8;
  cx a6, a7;
  cx a7, a8;
  cx a8, a9;
  cx a7, a8;
  cx a6, a7;
  h a8;
}

// part of an adder
gate qs_add_b a0, a1, a2, a3 {
  cx a0, a1;
  cx a2, a3;
  cx a3, a1;
  x a3;
  cx a2, a3;
  cx a0, a3;
  h a0;
}

// part of an adder
gate qs_add_c a0, a1, a2, a3, a4 {
  x a0;
  cx a0, a1;
  cx a0, a2;
  cx a3, a1;
  cx a4, a0;
  h a2;
}

// part of an adder
gate qs_add_d a0, a1, a2, a3, a4 {
  cx a0, a1;
  cx a2, a3;
  cx a3, a1;
  x a3;
  cx a2, a3;
  cx a0, a3;
  cx a4, a3;
}

qubit[3] pointer0;  // the counter of effect 0
qubit[3] copies;  // 3 copies of the state; qubit q of copy i is copies[1*i + q]
qubit[4] ancillas;  // the adders' carries, in |0> between additions
bit[4] c;

qs_start pointer0[0], pointer0[1], pointer0[2];
reset copies;
qs_prepare copies;
qs_mark0 copies;
qs_add_a pointer0[0], ancillas[3], copies[0], copies[1], ancillas[0], copies[2], ancillas[1], pointer0[1], ancillas[2], pointer0[2];
c[3] = measure ancillas[2];
if (c[3]) { cz pointer0[1], ancillas[3]; }
reset ancillas[2];
qs_add_b ancillas[1], ancillas[3], ancillas[0], pointer0[1];
c[3] = measure ancillas[1];
if (c[3]) { cz copies[2], pointer0[0]; }
reset ancillas[1];
qs_add_c pointer0[0], ancillas[3], ancillas[0], copies[0], copies[1];
c[3] = measure ancillas[0];
if (c[3]) { cz pointer0[0], ancillas[3]; }
reset ancillas[0];
qs_add_d copies[1], ancillas[3], copies[0], pointer0[0], copies[2];
c[0] = measure pointer0[0];
c[1] = measure pointer0[1];
c[2] = measure pointer0[2];
