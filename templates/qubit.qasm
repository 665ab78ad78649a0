OPENQASM 3.0;
include "stdgates.inc";
qubit[1] q;
ry(1.1) q[0];
rz(0.6) q[0];
