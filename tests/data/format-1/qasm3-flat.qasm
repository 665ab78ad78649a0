OPENQASM 3.0;
// qasmshadow program 936321f403bef8b1 (version 0.1.0)
// Shadow tomography: 2 effects on 2 copies of a state, algorithm counter, layout sequential.
// Output: 6 bits, a group an effect. A group's outcome is its value, least significant bit first.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "stdgates.inc";

qubit[3] pointer;  // one pointer at a time
qubit[4] copies;  // 2 copies of the state; qubit q of copy i is copies[2*i + q]
bit[6] c;

ry(1.1) copies[0];
rx(0.4) copies[1];
cx copies[0], copies[1];
rz(0.7) copies[1];
ry(1.1) copies[2];
rx(0.4) copies[3];
cx copies[2], copies[3];
rz(0.7) copies[3];
ry(0.8410686705679302) pointer[1];
ry(2.0344439357957027) pointer[0];
cx pointer[1], pointer[0];
ry(-1.1071487177940904) pointer[0];
cx pointer[1], pointer[0];
h pointer[2];
cp(0.7853981633974483) pointer[0], pointer[2];
cp(-1.5707963267948966) pointer[1], pointer[2];
h pointer[1];
cp(1.5707963267948966) pointer[0], pointer[1];
h pointer[0];
x copies[0];
x copies[2];
cp(-3.141592653589793) copies[0], pointer[0];
cp(1.5707963267948966) copies[0], pointer[1];
cp(0.7853981633974483) copies[0], pointer[2];
cp(-3.141592653589793) copies[2], pointer[0];
cp(1.5707963267948966) copies[2], pointer[1];
cp(0.7853981633974483) copies[2], pointer[2];
x copies[0];
x copies[2];
h pointer[0];
cp(-1.5707963267948966) pointer[0], pointer[1];
h pointer[1];
cp(-1.5707963267948966) pointer[1], pointer[2];
cp(-0.7853981633974483) pointer[0], pointer[2];
h pointer[2];
c[0] = measure pointer[0];
c[1] = measure pointer[1];
c[2] = measure pointer[2];
reset pointer[0];
reset pointer[1];
reset pointer[2];
ry(0.8410686705679302) pointer[1];
ry(2.0344439357957027) pointer[0];
cx pointer[1], pointer[0];
ry(-1.1071487177940904) pointer[0];
cx pointer[1], pointer[0];
h pointer[2];
cp(0.7853981633974483) pointer[0], pointer[2];
cp(-1.5707963267948966) pointer[1], pointer[2];
h pointer[1];
cp(1.5707963267948966) pointer[0], pointer[1];
h pointer[0];
h copies[0];
h copies[1];
cx copies[0], copies[1];
x copies[1];
h copies[2];
h copies[3];
cx copies[2], copies[3];
x copies[3];
cp(-3.141592653589793) copies[1], pointer[0];
cp(1.5707963267948966) copies[1], pointer[1];
cp(0.7853981633974483) copies[1], pointer[2];
cp(-3.141592653589793) copies[3], pointer[0];
cp(1.5707963267948966) copies[3], pointer[1];
cp(0.7853981633974483) copies[3], pointer[2];
x copies[1];
cx copies[0], copies[1];
h copies[1];
h copies[0];
x copies[3];
cx copies[2], copies[3];
h copies[3];
h copies[2];
h pointer[0];
cp(-1.5707963267948966) pointer[0], pointer[1];
h pointer[1];
cp(-1.5707963267948966) pointer[1], pointer[2];
cp(-0.7853981633974483) pointer[0], pointer[2];
h pointer[2];
c[3] = measure pointer[0];
c[4] = measure pointer[1];
c[5] = measure pointer[2];
