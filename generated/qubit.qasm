OPENQASM 3.0;
// qasmshadow program 6669d2149a0df371 (version 0.1.0)
// Shadow tomography: 3 effects on 248 copies of a state, algorithm compact, layout read-once.
// Output: 19 bits, a group an effect. A group's outcome is its value, least significant bit first.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "stdgates.inc";

// Fourier transform of 4 signed bits, without swaps
gate qs_qft6 a0, a1, a2, a3, a4, a5 {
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

// start a pointer of 6 qubits and width 5
gate qs_start_a a0, a1, a2, a3, a4, a5 {
  ry(1.2199228452136448) a3;
  ry(1.5952636145117478) a2;
  cx a3, a2;
  ry(-1.5382063144178093) a2;
  cx a3, a2;
  ry(1.6628601953948765) a1;
  cx a2, a1;
  ry(0.28039579961190014) a1;
  cx a3, a1;
  ry(0.09206386859997989) a1;
  cx a2, a1;
  ry(-1.2904005271829964) a1;
  cx a3, a1;
  ry(1.2819378798056658) a0;
  cx a1, a0;
  ry(-0.20867072500125566) a0;
  cx a2, a0;
  ry(-0.4087436354331271) a0;
  cx a1, a0;
  ry(0.030214756825420352) a0;
  cx a3, a0;
  ry(0.4467053901626364) a0;
  cx a1, a0;
  ry(0.5268931121506116) a0;
  cx a2, a0;
  ry(0.4264888542099022) a0;
  cx a1, a0;
  ry(-0.7053490803264468) a0;
  cx a3, a0;
  qs_qft6 a0, a1, a2, a3, a4, a5;
}

// Fourier transform of 4 signed bits, without swaps
gate qs_qft7 a0, a1, a2, a3, a4, a5, a6 {
  h a6;
  cp(0.04908738521234052) a0, a6;
  cp(0.09817477042468103) a1, a6;
  cp(0.19634954084936207) a2, a6;
  cp(-0.39269908169872414) a3, a6;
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

// start a pointer of 7 qubits and width 5
gate qs_start_b a0, a1, a2, a3, a4, a5, a6 {
  ry(1.2199228452136448) a3;
  ry(1.5952636145117478) a2;
  cx a3, a2;
  ry(-1.5382063144178093) a2;
  cx a3, a2;
  ry(1.6628601953948765) a1;
  cx a2, a1;
  ry(0.28039579961190014) a1;
  cx a3, a1;
  ry(0.09206386859997989) a1;
  cx a2, a1;
  ry(-1.2904005271829964) a1;
  cx a3, a1;
  ry(1.2819378798056658) a0;
  cx a1, a0;
  ry(-0.20867072500125566) a0;
  cx a2, a0;
  ry(-0.4087436354331271) a0;
  cx a1, a0;
  ry(0.030214756825420352) a0;
  cx a3, a0;
  ry(0.4467053901626364) a0;
  cx a1, a0;
  ry(0.5268931121506116) a0;
  cx a2, a0;
  ry(0.4264888542099022) a0;
  cx a1, a0;
  ry(-0.7053490803264468) a0;
  cx a3, a0;
  qs_qft7 a0, a1, a2, a3, a4, a5, a6;
}

// prepare one copy of the state
gate qs_prepare a0 {
  ry(1.1) a0;
  rz(0.6) a0;
}

// mark effect 0: X0
gate qs_mark0 a0 {
  h a0;
  x a0;
}

// add 0.107 to a pointer if the first qubit is 1
gate qs_add_a a0, a1, a2, a3, a4, a5, a6 {
  cp(-0.3361504139341079) a0, a1;
  cp(0.16807520696705394) a0, a2;
  cp(0.08403760348352697) a0, a3;
  cp(0.042018801741763485) a0, a4;
  cp(0.021009400870881743) a0, a5;
  cp(0.010504700435440871) a0, a6;
}

// undo the marker of effect 0
gate qs_unmark0 a0 {
  x a0;
  h a0;
}

// mark effect 1: Y0
gate qs_mark1 a0 {
  rx(1.5707963267948966) a0;
  x a0;
}

// add 0.127 to a pointer if the first qubit is 1
gate qs_add_b a0, a1, a2, a3, a4, a5, a6 {
  cp(-0.3989822670059037) a0, a1;
  cp(0.19949113350295186) a0, a2;
  cp(0.09974556675147593) a0, a3;
  cp(0.049872783375737965) a0, a4;
  cp(0.024936391687868983) a0, a5;
  cp(0.012468195843934491) a0, a6;
}

// undo the marker of effect 1
gate qs_unmark1 a0 {
  x a0;
  rx(-1.5707963267948966) a0;
}

// mark effect 2: Z0
gate qs_mark2 a0 {
  x a0;
}

// add 0.233 to a pointer if the first qubit is 1
gate qs_add_c a0, a1, a2, a3, a4, a5, a6, a7 {
  cp(-0.7319910882864218) a0, a1;
  cp(0.3659955441432109) a0, a2;
  cp(0.18299777207160545) a0, a3;
  cp(0.09149888603580272) a0, a4;
  cp(0.04574944301790136) a0, a5;
  cp(0.02287472150895068) a0, a6;
  cp(0.01143736075447534) a0, a7;
}

// undo the marker of effect 2
gate qs_unmark2 a0 {
  x a0;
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

// inverse Fourier transform
gate qs_iqft7 a0, a1, a2, a3, a4, a5, a6 {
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
  cp(-1.5707963267948966) a5, a6;
  cp(-0.7853981633974483) a4, a6;
  cp(-0.39269908169872414) a3, a6;
  cp(-0.19634954084936207) a2, a6;
  cp(-0.09817477042468103) a1, a6;
  cp(-0.04908738521234052) a0, a6;
  h a6;
}

qubit[6] pointer0;  // the pointer of effect 0
qubit[6] pointer1;  // the pointer of effect 1
qubit[7] pointer2;  // the pointer of effect 2
qubit[1] copy;  // one copy of the state at a time
bit[19] c;

qs_start_a pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5];
qs_start_a pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5];
qs_start_b pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5], pointer2[6];
for int i in [0:247] {
  reset copy[0];
  qs_prepare copy[0];
  qs_mark0 copy[0];
  qs_add_a copy[0], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5];
  qs_unmark0 copy[0];
  qs_mark1 copy[0];
  qs_add_b copy[0], pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5];
  qs_unmark1 copy[0];
  qs_mark2 copy[0];
  qs_add_c copy[0], pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5], pointer2[6];
  qs_unmark2 copy[0];
}
qs_iqft6 pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5];
qs_iqft6 pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5];
qs_iqft7 pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5], pointer2[6];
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
c[18] = measure pointer2[6];
