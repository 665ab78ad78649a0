OPENQASM 3.0;
// qasmshadow program 4e8a96d0a537c277 (version 0.1.0)
// Shadow tomography: 1 effects on 2 copies of a state, algorithm blocks, layout read-once.
// Output: 2 bits, a group an effect. A group's outcome is its number of ones.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "stdgates.inc";

// prepare one copy of the state
gate qs_prepare a0, a1 {
  ry(0.9) a0;
  rx(0.4) a1;
  cx a0, a1;
  rz(1.1) a1;
}

// mark effect 0: energy, block 1
gate qs_mark0 a0, a1, a2 {
  ry(1.8697869969523007) a1;
  rz(-1.5707963267948974) a1;
  ry(0.7049820929669589) a0;
  rz(1.5707963267948948) a0;
  cx a1, a0;
  ry(0.10612751301846518) a1;
  rz(4.440892098500626e-15) a1;
  rz(-0.6154797086703868) a0;
  ry(1.0471975511965979) a0;
  rz(-0.6154797086703873) a0;
  cx a1, a0;
  ry(0.020210093936531733) a1;
  rz(-1.5707963267948966) a1;
  rz(-0.6154797086703869) a0;
  ry(1.0471975511965979) a0;
  rz(2.5261129449194053) a0;
  cx a1, a0;
  ry(0.7801500675618107) a1;
  rz(-1.5707963267948954) a0;
  ry(0.98338428271692) a0;
  rz(3.141592653589793) a0;
  ry(1.705404033616034) a2;
  cx a1, a2;
  ry(-0.6760517331944587) a2;
  cx a0, a2;
  ry(-0.13460770682113748) a2;
  cx a1, a2;
  ry(-0.8947445936004379) a2;
  cx a0, a2;
}

qubit[3] copy;  // one copy of the state at a time
bit[2] c;

reset copy[0];
reset copy[1];
reset copy[2];
qs_prepare copy[0], copy[1];
qs_mark0 copy[0], copy[1], copy[2];
c[0] = measure copy[2];
reset copy[0];
reset copy[1];
reset copy[2];
qs_prepare copy[0], copy[1];
qs_mark0 copy[0], copy[1], copy[2];
c[1] = measure copy[2];
