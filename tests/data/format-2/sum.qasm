OPENQASM 3.0;
// qasmshadow program 98ed1362edfe5c1f (version 0.1.0)
// Shadow tomography: 1 effects on 6 copies of a state, algorithm compact, layout read-once.
// Output: 4 bits, a group an effect. A group's outcome is its value, least significant bit first.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "stdgates.inc";

// Fourier transform of 3 signed bits, without swaps
gate qs_qft4 a0, a1, a2, a3 {
  h a3;
  cp(0.39269908169872414) a0, a3;
  cp(0.7853981633974483) a1, a3;
  cp(-1.5707963267948966) a2, a3;
  h a2;
  cp(0.7853981633974483) a0, a2;
  cp(1.5707963267948966) a1, a2;
  h a1;
  cp(1.5707963267948966) a0, a1;
  h a0;
}

// start a pointer of 4 qubits and width 2
gate qs_start a0, a1, a2, a3 {
  ry(1.0306217564883244) a2;
  ry(1.7085925514407816) a1;
  cx a2, a1;
  ry(-1.4330001021490115) a1;
  cx a2, a1;
  ry(0.9569101336078001) a0;
  cx a1, a0;
  ry(-0.3689075300602325) a0;
  cx a2, a0;
  ry(0.9569101336078001) a0;
  cx a1, a0;
  ry(-0.3689075300602325) a0;
  cx a2, a0;
  qs_qft4 a0, a1, a2, a3;
}

// prepare one copy of the state
gate qs_prepare a0, a1 {
  ry(0.9) a0;
  rx(0.4) a1;
  cx a0, a1;
}

// go on to mark Z0 for pointer 0
gate qs_mark0_a a0 {
  x a0;
}

// add -0.0688705 to a pointer if the first qubit is 1
gate qs_add_a a0, a1, a2, a3, a4 {
  cp(0.2163631304125202) a0, a1;
  cp(-0.1081815652062601) a0, a2;
  cp(-0.05409078260313005) a0, a3;
  cp(-0.027045391301565025) a0, a4;
}

// go on to mark X0 X1 for pointer 0
gate qs_mark0_b a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// add 0.192837 to a pointer if the first qubit is 1
gate qs_add_b a0, a1, a2, a3, a4 {
  cp(-0.6058167651550564) a0, a1;
  cp(0.3029083825775282) a0, a2;
  cp(0.1514541912887641) a0, a3;
  cp(0.07572709564438206) a0, a4;
}

// go on to mark Y0 Z1 for pointer 0
gate qs_mark0_c a0 {
  rx(-1.5707963267948966) a0;
}

// add 0.110193 to a pointer if the first qubit is 1
gate qs_add_c a0, a1, a2, a3, a4 {
  cp(-0.3461810086600323) a0, a1;
  cp(0.17309050433001616) a0, a2;
  cp(0.08654525216500808) a0, a3;
  cp(0.04327262608250404) a0, a4;
}

// go on to mark Z0 for pointer 0
gate qs_mark0_d a0, a1 {
  h a1;
  h a0;
  s a0;
  cx a1, a0;
}

// undo the markers
gate qs_unmark0 a0, a1 {
  x a0;
  z a1;
}

// inverse Fourier transform
gate qs_iqft4 a0, a1, a2, a3 {
  h a0;
  cp(-1.5707963267948966) a0, a1;
  h a1;
  cp(-1.5707963267948966) a1, a2;
  cp(-0.7853981633974483) a0, a2;
  h a2;
  cp(-1.5707963267948966) a2, a3;
  cp(-0.7853981633974483) a1, a3;
  cp(-0.39269908169872414) a0, a3;
  h a3;
}

qubit[4] pointer0;  // the pointer of effect 0
qubit[2] copy;  // one copy of the state at a time
bit[4] c;

qs_start pointer0[0], pointer0[1], pointer0[2], pointer0[3];
for int i in [0:5] {
  reset copy[0];
  reset copy[1];
  qs_prepare copy[0], copy[1];
  for int step in [0:2] {
    qs_mark0_a copy[0];
    qs_add_a copy[0], pointer0[0], pointer0[1], pointer0[2], pointer0[3];
    qs_mark0_b copy[0], copy[1];
    qs_add_b copy[1], pointer0[0], pointer0[1], pointer0[2], pointer0[3];
    qs_mark0_c copy[0];
    qs_add_c copy[0], pointer0[0], pointer0[1], pointer0[2], pointer0[3];
    qs_mark0_d copy[0], copy[1];
    qs_add_a copy[0], pointer0[0], pointer0[1], pointer0[2], pointer0[3];
    qs_unmark0 copy[0], copy[1];
  }
}
qs_iqft4 pointer0[0], pointer0[1], pointer0[2], pointer0[3];
c[0] = measure pointer0[0];
c[1] = measure pointer0[1];
c[2] = measure pointer0[2];
c[3] = measure pointer0[3];
