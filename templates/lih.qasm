OPENQASM 3.0;
include "stdgates.inc";
// The Hartree-Fock state: four electrons in the two lowest orbitals.
qubit[12] q;
x q[0];
x q[1];
x q[2];
x q[3];
