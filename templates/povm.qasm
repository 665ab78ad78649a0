// Four spins with Ising couplings in a tilted field, evolved for a time t in three Trotter steps.
OPENQASM 3.0;
include "stdgates.inc";

input float t;
qubit[4] q;
for int step in [1:3] {
  rx(t) q;
  rz(0.4 * t) q;
  for int i in [0:2] {
    cp(0.9 * t) q[i], q[i + 1];
  }
}
