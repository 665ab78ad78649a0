OPENQASM 3.0;
include "stdgates.inc";
// cos(π/6)|00⟩ + sin(π/6)|11⟩
qubit[2] q;
ry(pi / 3) q[0];
cx q[0], q[1];
