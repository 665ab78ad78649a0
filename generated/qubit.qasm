OPENQASM 3.0;
// qasmshadow program 7e671861a9537857 (version 0.1.0)
// Shadow tomography: 3 effects on 201 copies of a state, algorithm compact, layout read-once.
// Output: 18 bits, a group an effect. A group's outcome is its value, least significant bit first.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "stdgates.inc";

// Fourier transform of 5 signed bits, without swaps
gate qs_qft6_a a0, a1, a2, a3, a4, a5 {
  h a5;
  cp(0.09817477042468103) a0, a5;
  cp(0.19634954084936207) a1, a5;
  cp(0.39269908169872414) a2, a5;
  cp(0.7853981633974483) a3, a5;
  cp(-1.5707963267948966) a4, a5;
  h a4;
  cp(0.19634954084936207) a0, a4;
  cp(0.39269908169872414) a1, a4;
  cp(0.7853981633974483) a2, a4;
  cp(1.5707963267948966) a3, a4;
  h a3;
  cp(0.39269908169872414) a0, a3;
  cp(0.7853981633974483) a1, a3;
  cp(1.5707963267948966) a2, a3;
  h a2;
  cp(0.7853981633974483) a0, a2;
  cp(1.5707963267948966) a1, a2;
  h a1;
  cp(1.5707963267948966) a0, a1;
  h a0;
}

// start a pointer of 6 qubits and width 15
gate qs_start_a a0, a1, a2, a3, a4, a5 {
  ry(1.3659115355247426) a4;
  ry(1.5759479448525866) a3;
  cx a4, a3;
  ry(-1.5600116778103095) a3;
  cx a4, a3;
  ry(1.6146864541215034) a2;
  cx a3, a2;
  ry(0.1985774332297342) a2;
  cx a4, a2;
  ry(0.04268241455632725) a2;
  cx a3, a2;
  ry(-1.369584517333296) a2;
  cx a4, a2;
  ry(1.6199769478272563) a1;
  cx a2, a1;
  ry(0.1953884816968498) a1;
  cx a3, a1;
  ry(0.008219701400150839) a1;
  cx a2, a1;
  ry(0.352133405745064) a1;
  cx a4, a1;
  ry(0.035158465587807664) a1;
  cx a2, a1;
  ry(0.14337923219588555) a1;
  cx a3, a1;
  ry(0.017184195722492676) a1;
  cx a2, a1;
  ry(-1.1570092123606786) a1;
  cx a4, a1;
  ry(1.620891425997537) a0;
  cx a1, a0;
  ry(0.10025310568494296) a0;
  cx a2, a0;
  ry(-0.00025037471046639864) a0;
  cx a1, a0;
  ry(0.20100644624973682) a0;
  cx a3, a0;
  ry(-0.0006961365224072702) a0;
  cx a1, a0;
  ry(-0.001366722305495012) a0;
  cx a2, a0;
  ry(-0.00037464365697655044) a0;
  cx a1, a0;
  ry(0.4044845070202196) a0;
  cx a4, a0;
  ry(0.009505289141611362) a0;
  cx a1, a0;
  ry(0.01911720251144146) a0;
  cx a2, a0;
  ry(-0.0004456268322932458) a0;
  cx a1, a0;
  ry(0.03913330239776627) a0;
  cx a3, a0;
  ry(0.00429358392545251) a0;
  cx a1, a0;
  ry(0.008633597832039965) a0;
  cx a2, a0;
  ry(0.0020997021997722215) a0;
  cx a1, a0;
  ry(-0.8999820970084929) a0;
  cx a4, a0;
  qs_qft6_a a0, a1, a2, a3, a4, a5;
}

// Fourier transform of 4 signed bits, without swaps
gate qs_qft6_b a0, a1, a2, a3, a4, a5 {
  h a5;
  cp(0.09817477042468103) a0, a5;
  cp(0.19634954084936207) a1, a5;
  cp(0.39269908169872414) a2, a5;
  cp(-0.7853981633974483) a3, a5;
  h a4;
  cp(0.19634954084936207) a0, a4;
  cp(0.39269908169872414) a1, a4;
  cp(0.7853981633974483) a2, a4;
  cp(-1.5707963267948966) a3, a4;
  h a3;
  cp(0.39269908169872414) a0, a3;
  cp(0.7853981633974483) a1, a3;
  cp(1.5707963267948966) a2, a3;
  h a2;
  cp(0.7853981633974483) a0, a2;
  cp(1.5707963267948966) a1, a2;
  h a1;
  cp(1.5707963267948966) a0, a1;
  h a0;
}

// start a pointer of 6 qubits and width 7
gate qs_start_b a0, a1, a2, a3, a4, a5 {
  ry(1.2727955069326105) a3;
  ry(1.6201086706747996) a2;
  cx a3, a2;
  ry(-1.4725567556209491) a2;
  cx a3, a2;
  ry(1.66871379040286) a1;
  cx a2, a1;
  ry(0.3474986984736051) a1;
  cx a3, a1;
  ry(0.07138746011780689) a1;
  cx a2, a1;
  ry(-1.1750460240495277) a1;
  cx a3, a1;
  ry(1.6731315270468579) a0;
  cx a1, a0;
  ry(0.20518362933032946) a0;
  cx a2, a0;
  ry(-0.0012677698222877398) a0;
  cx a1, a0;
  ry(0.4125789398616214) a0;
  cx a3, a0;
  ry(0.020516800493516674) a0;
  cx a1, a0;
  ry(0.04202336596191006) a0;
  cx a2, a0;
  ry(0.00924316515086665) a0;
  cx a1, a0;
  ry(-0.9237496587795654) a0;
  cx a3, a0;
  qs_qft6_b a0, a1, a2, a3, a4, a5;
}

// Fourier transform of 3 signed bits, without swaps
gate qs_qft6_c a0, a1, a2, a3, a4, a5 {
  h a5;
  cp(0.09817477042468103) a0, a5;
  cp(0.19634954084936207) a1, a5;
  cp(-0.39269908169872414) a2, a5;
  h a4;
  cp(0.19634954084936207) a0, a4;
  cp(0.39269908169872414) a1, a4;
  cp(-0.7853981633974483) a2, a4;
  h a3;
  cp(0.39269908169872414) a0, a3;
  cp(0.7853981633974483) a1, a3;
  cp(-1.5707963267948966) a2, a3;
  h a2;
  cp(0.7853981633974483) a0, a2;
  cp(1.5707963267948966) a1, a2;
  h a1;
  cp(1.5707963267948966) a0, a1;
  h a0;
}

// start a pointer of 6 qubits and width 2
gate qs_start_c a0, a1, a2, a3, a4, a5 {
  ry(1.0306217564883244) a2;
  ry(1.7085925514407816) a1;
  cx a2, a1;
  ry(-1.4330001021490115) a1;
  cx a2, a1;
  ry(0.9569101336078001) a0;
  cx a1, a0;
  ry(-0.3689075300602325) a0;
  cx a2, a0;
  ry(0.9569101336078001) a0;
  cx a1, a0;
  ry(-0.3689075300602325) a0;
  cx a2, a0;
  qs_qft6_c a0, a1, a2, a3, a4, a5;
}

// prepare one copy of the state
gate qs_prepare a0 {
  ry(1.1) a0;
  rz(0.6) a0;
}

// go on to mark X0 for pointer 0
gate qs_mark0 a0 {
  ry(1.5707963267948966) a0;
}

// add 0.22 to a pointer if the first qubit is 1
gate qs_add_a a0, a1, a2, a3, a4, a5, a6 {
  cp(-0.6911503837897545) a0, a1;
  cp(0.34557519189487723) a0, a2;
  cp(0.17278759594743862) a0, a3;
  cp(0.08639379797371931) a0, a4;
  cp(0.043196898986859654) a0, a5;
  cp(0.021598449493429827) a0, a6;
}

// go on to mark Y0 for pointer 1
gate qs_mark1 a0 {
  rx(-1.5707963267948966) a0;
}

// add 0.201 to a pointer if the first qubit is 1
gate qs_add_b a0, a1, a2, a3, a4, a5, a6 {
  cp(-0.6314601233715484) a0, a1;
  cp(0.3157300616857742) a0, a2;
  cp(0.1578650308428871) a0, a3;
  cp(0.07893251542144356) a0, a4;
  cp(0.03946625771072178) a0, a5;
  cp(0.01973312885536089) a0, a6;
}

// go on to mark Z0 for pointer 2
gate qs_mark2 a0 {
  ry(1.5707963267948966) a0;
}

// add 0.286 to a pointer if the first qubit is 1
gate qs_add_c a0, a1, a2, a3, a4, a5, a6 {
  cp(-0.8984954989266808) a0, a1;
  cp(0.4492477494633404) a0, a2;
  cp(0.2246238747316702) a0, a3;
  cp(0.1123119373658351) a0, a4;
  cp(0.05615596868291755) a0, a5;
  cp(0.028077984341458775) a0, a6;
}

// inverse Fourier transform
gate qs_iqft6 a0, a1, a2, a3, a4, a5 {
  h a0;
  cp(-1.5707963267948966) a0, a1;
  h a1;
  cp(-1.5707963267948966) a1, a2;
  cp(-0.7853981633974483) a0, a2;
  h a2;
  cp(-1.5707963267948966) a2, a3;
  cp(-0.7853981633974483) a1, a3;
  cp(-0.39269908169872414) a0, a3;
  h a3;
  cp(-1.5707963267948966) a3, a4;
  cp(-0.7853981633974483) a2, a4;
  cp(-0.39269908169872414) a1, a4;
  cp(-0.19634954084936207) a0, a4;
  h a4;
  cp(-1.5707963267948966) a4, a5;
  cp(-0.7853981633974483) a3, a5;
  cp(-0.39269908169872414) a2, a5;
  cp(-0.19634954084936207) a1, a5;
  cp(-0.09817477042468103) a0, a5;
  h a5;
}

qubit[6] pointer0;  // the pointer of effect 0
qubit[6] pointer1;  // the pointer of effect 1
qubit[6] pointer2;  // the pointer of effect 2
qubit[1] copy;  // one copy of the state at a time
bit[18] c;

qs_start_a pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5];
qs_start_b pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5];
qs_start_c pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5];
for int i in [0:200] {
  reset copy[0];
  qs_prepare copy[0];
  qs_mark0 copy[0];
  qs_add_a copy[0], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5];
  qs_mark1 copy[0];
  qs_add_b copy[0], pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5];
  qs_mark2 copy[0];
  qs_add_c copy[0], pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5];
}
qs_iqft6 pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5];
qs_iqft6 pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5];
qs_iqft6 pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5];
c[0] = measure pointer0[0];
c[1] = measure pointer0[1];
c[2] = measure pointer0[2];
c[3] = measure pointer0[3];
c[4] = measure pointer0[4];
c[5] = measure pointer0[5];
c[6] = measure pointer1[0];
c[7] = measure pointer1[1];
c[8] = measure pointer1[2];
c[9] = measure pointer1[3];
c[10] = measure pointer1[4];
c[11] = measure pointer1[5];
c[12] = measure pointer2[0];
c[13] = measure pointer2[1];
c[14] = measure pointer2[2];
c[15] = measure pointer2[3];
c[16] = measure pointer2[4];
c[17] = measure pointer2[5];
