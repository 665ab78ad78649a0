OPENQASM 3.0;
include "stdgates.inc";
// Ten singlets, whose energy is -30.
qubit[20] q;
x q;
for int i in [0:9] {
  h q[2 * i];
  cx q[2 * i], q[2 * i + 1];
}
