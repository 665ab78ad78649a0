OPENQASM 2.0;
// qasmshadow program 3a1f23acc1249542 (version 0.1.0)
// Shadow tomography: 2 effects on 2 copies of a state, algorithm rotation, layout constant-memory.
// Output: 4 bits, a group an effect. A group's outcome is its number of ones.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "qelib1.inc";

qreg pointer[1];  // one batch of a pointer's qubits at a time
qreg copies[4];  // 2 copies of the state; qubit q of copy i is copies[2*i + q]
creg c[4];

ry(1.1) copies[0];
rx(0.4) copies[1];
cx copies[0], copies[1];
rz(0.7) copies[1];
ry(1.1) copies[2];
rx(0.4) copies[3];
cx copies[2], copies[3];
rz(0.7) copies[3];
x copies[0];
x copies[2];
reset pointer[0];
rx(1.0471975511965976) pointer[0];
h pointer[0];
crz(0.5235987755982988) copies[0], pointer[0];
crz(0.5235987755982988) copies[2], pointer[0];
h pointer[0];
measure pointer[0] -> c[0];
reset pointer[0];
rx(1.0471975511965976) pointer[0];
h pointer[0];
crz(0.5235987755982988) copies[0], pointer[0];
crz(0.5235987755982988) copies[2], pointer[0];
h pointer[0];
measure pointer[0] -> c[1];
x copies[0];
x copies[2];
ry(-2.761086276477428) copies[0];
x copies[0];
ry(-2.761086276477428) copies[2];
x copies[2];
reset pointer[0];
rx(1.0471975511965976) pointer[0];
h pointer[0];
crz(0.5235987755982988) copies[0], pointer[0];
crz(0.5235987755982988) copies[2], pointer[0];
h pointer[0];
measure pointer[0] -> c[2];
reset pointer[0];
rx(1.0471975511965976) pointer[0];
h pointer[0];
crz(0.5235987755982988) copies[0], pointer[0];
crz(0.5235987755982988) copies[2], pointer[0];
h pointer[0];
measure pointer[0] -> c[3];
x copies[0];
ry(2.761086276477428) copies[0];
x copies[2];
ry(2.761086276477428) copies[2];
