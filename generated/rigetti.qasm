OPENQASM 3.0;
// qasmshadow program 287e3d3fcf068dbf (version 0.1.0)
// Shadow tomography: 3 effects on 2 copies of a state, algorithm compact, layout static.
// Output: 6 bits, a group an effect. A group's outcome is its value, least significant bit first. Bits from 6 on are scratch.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.

qubit[8] q;
bit[8] c;

ry(0.8410686705679303) q[0];
ry(2.0344439357957027) q[1];
cnot q[0], q[1];
ry(-1.1071487177940904) q[1];
cnot q[0], q[1];
ry(0.8410686705679303) q[2];
ry(2.0344439357957027) q[3];
cnot q[2], q[3];
ry(-1.1071487177940904) q[3];
cnot q[2], q[3];
ry(0.8410686705679303) q[4];
ry(2.0344439357957027) q[5];
cnot q[4], q[5];
ry(-1.1071487177940904) q[5];
cnot q[4], q[5];
ry(1.1) q[6];
rz(0.7) q[6];
ry(1.1) q[7];
rz(0.7) q[7];
ry(1.5707963267948966) q[6];
ry(1.5707963267948966) q[7];
cphaseshift(-1.7278759594743864) q[6], q[0];
cphaseshift(0.8639379797371932) q[6], q[1];
cphaseshift(-1.7278759594743864) q[7], q[0];
cphaseshift(0.8639379797371932) q[7], q[1];
rx(-1.5707963267948966) q[6];
rx(-1.5707963267948966) q[7];
cphaseshift(-1.7278759594743864) q[6], q[2];
cphaseshift(0.8639379797371932) q[6], q[3];
cphaseshift(-1.7278759594743864) q[7], q[2];
cphaseshift(0.8639379797371932) q[7], q[3];
ry(1.5707963267948966) q[6];
ry(1.5707963267948966) q[7];
cphaseshift(-1.7278759594743864) q[6], q[4];
cphaseshift(0.8639379797371932) q[6], q[5];
cphaseshift(-1.7278759594743864) q[7], q[4];
cphaseshift(0.8639379797371932) q[7], q[5];
h q[0];
cphaseshift(-1.5707963267948966) q[0], q[1];
h q[1];
h q[2];
cphaseshift(-1.5707963267948966) q[2], q[3];
h q[3];
h q[4];
cphaseshift(-1.5707963267948966) q[4], q[5];
h q[5];
c[0] = measure q[0];
c[1] = measure q[1];
c[2] = measure q[2];
c[3] = measure q[3];
c[4] = measure q[4];
c[5] = measure q[5];
c[6] = measure q[6];
c[7] = measure q[7];
