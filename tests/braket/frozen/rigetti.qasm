OPENQASM 3.0;
include "stdgates.inc";
// The Bloch vector is (0.68, 0.57, 0.45).
qubit[1] q;
ry(1.1) q[0];
rz(0.7) q[0];
