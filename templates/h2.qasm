OPENQASM 3.0;
include "stdgates.inc";
// The ground state, a|1100> + b|0011>.
qubit[4] q;
ry(-0.226136266) q[2];
cx q[2], q[3];
cx q[2], q[0];
cx q[2], q[1];
x q[0];
x q[1];
