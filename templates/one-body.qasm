OPENQASM 3.0;
include "stdgates.inc";
// Moves a fermion between two neighbouring modes, and gives it a phase.
gate hop(theta, phi) a, b {
  cx b, a;
  cry(2 * theta) a, b;
  cx b, a;
  rz(phi) b;
}
qubit[4] q;
x q[0];
x q[1];
hop(0.9, 0.5) q[1], q[2];
hop(0.6, 1.1) q[0], q[1];
hop(0.4, -0.7) q[2], q[3];
