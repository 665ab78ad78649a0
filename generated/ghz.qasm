OPENQASM 3.0;
// qasmshadow program f378908a845d4cf1 (version 0.1.0)
// Shadow tomography: 5 effects on 1945 copies of a state, algorithm compact, layout read-once.
// Output: 35 bits, a group an effect. A group's outcome is its value, least significant bit first.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "stdgates.inc";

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
gate qs_start_a a0, a1, a2, a3, a4, a5, a6 {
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

// Fourier transform of 4 signed bits, without swaps
gate qs_qft8 a0, a1, a2, a3, a4, a5, a6, a7 {
  h a7;
  cp(0.02454369260617026) a0, a7;
  cp(0.04908738521234052) a1, a7;
  cp(0.09817477042468103) a2, a7;
  cp(-0.19634954084936207) a3, a7;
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

// start a pointer of 8 qubits and width 5
gate qs_start_b a0, a1, a2, a3, a4, a5, a6, a7 {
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
  qs_qft8 a0, a1, a2, a3, a4, a5, a6, a7;
}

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
gate qs_start_c a0, a1, a2, a3, a4, a5 {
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

// prepare one copy of the state
gate qs_prepare a0, a1, a2 {
  h a0;
  cx a0, a1;
  cx a1, a2;
}

// mark effect 0: X0 X1 X2
gate qs_mark0 a0, a1, a2 {
  h a0;
  h a1;
  h a2;
  cx a0, a1;
  cx a1, a2;
  x a2;
}

// add 0.0469 to a pointer if the first qubit is 1
gate qs_add_a a0, a1, a2, a3, a4, a5, a6, a7 {
  cp(-0.1473406954533613) a0, a1;
  cp(0.07367034772668064) a0, a2;
  cp(0.03683517386334032) a0, a3;
  cp(0.01841758693167016) a0, a4;
  cp(0.00920879346583508) a0, a5;
  cp(0.00460439673291754) a0, a6;
  cp(0.00230219836645877) a0, a7;
}

// undo the marker of effect 0
gate qs_unmark0 a0, a1, a2 {
  x a2;
  cx a1, a2;
  cx a0, a1;
  h a2;
  h a1;
  h a0;
}

// mark effect 1: Z0 Z1
gate qs_mark1 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 1
gate qs_unmark1 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 2: X0 Y1 Y2
gate qs_mark2 a0, a1, a2 {
  h a0;
  rx(1.5707963267948966) a1;
  rx(1.5707963267948966) a2;
  cx a0, a1;
  cx a1, a2;
  x a2;
}

// undo the marker of effect 2
gate qs_unmark2 a0, a1, a2 {
  x a2;
  cx a1, a2;
  cx a0, a1;
  rx(-1.5707963267948966) a2;
  rx(-1.5707963267948966) a1;
  h a0;
}

// mark effect 3: Y0 Z2
gate qs_mark3 a0, a1 {
  rx(1.5707963267948966) a0;
  cx a0, a1;
  x a1;
}

// add 0.0917 to a pointer if the first qubit is 1
gate qs_add_b a0, a1, a2, a3, a4, a5, a6, a7, a8 {
  cp(-0.28808404633418405) a0, a1;
  cp(0.14404202316709203) a0, a2;
  cp(0.07202101158354601) a0, a3;
  cp(0.036010505791773006) a0, a4;
  cp(0.018005252895886503) a0, a5;
  cp(0.009002626447943252) a0, a6;
  cp(0.004501313223971626) a0, a7;
  cp(0.002250656611985813) a0, a8;
}

// undo the marker of effect 3
gate qs_unmark3 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 4: fidelity
gate qs_mark4 a0, a1, a2, a3 {
  cx a1, a2;
  cx a0, a1;
  h a0;
  x a0;
  x a1;
  x a2;
  ry(0.39269908169872414) a3;
  cx a2, a3;
  ry(-0.39269908169872414) a3;
  cx a1, a3;
  ry(0.39269908169872414) a3;
  cx a2, a3;
  ry(-0.39269908169872414) a3;
  cx a0, a3;
  ry(0.39269908169872414) a3;
  cx a2, a3;
  ry(-0.39269908169872414) a3;
  cx a1, a3;
  ry(0.39269908169872414) a3;
  cx a2, a3;
  ry(-0.39269908169872414) a3;
  cx a0, a3;
}

// add 0.0245 to a pointer if the first qubit is 1
gate qs_add_c a0, a1, a2, a3, a4, a5, a6 {
  cp(-0.07696902001294993) a0, a1;
  cp(0.038484510006474966) a0, a2;
  cp(0.019242255003237483) a0, a3;
  cp(0.009621127501618741) a0, a4;
  cp(0.004810563750809371) a0, a5;
  cp(0.0024052818754046854) a0, a6;
}

// undo the marker of effect 4
gate qs_unmark4 a0, a1, a2, a3 {
  cx a0, a3;
  ry(0.39269908169872414) a3;
  cx a2, a3;
  ry(-0.39269908169872414) a3;
  cx a1, a3;
  ry(0.39269908169872414) a3;
  cx a2, a3;
  ry(-0.39269908169872414) a3;
  cx a0, a3;
  ry(0.39269908169872414) a3;
  cx a2, a3;
  ry(-0.39269908169872414) a3;
  cx a1, a3;
  ry(0.39269908169872414) a3;
  cx a2, a3;
  ry(-0.39269908169872414) a3;
  x a2;
  x a1;
  x a0;
  h a0;
  cx a0, a1;
  cx a1, a2;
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

// inverse Fourier transform
gate qs_iqft8 a0, a1, a2, a3, a4, a5, a6, a7 {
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
  cp(-1.5707963267948966) a6, a7;
  cp(-0.7853981633974483) a5, a7;
  cp(-0.39269908169872414) a4, a7;
  cp(-0.19634954084936207) a3, a7;
  cp(-0.09817477042468103) a2, a7;
  cp(-0.04908738521234052) a1, a7;
  cp(-0.02454369260617026) a0, a7;
  h a7;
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

qubit[7] pointer0;  // the pointer of effect 0
qubit[7] pointer1;  // the pointer of effect 1
qubit[7] pointer2;  // the pointer of effect 2
qubit[8] pointer3;  // the pointer of effect 3
qubit[6] pointer4;  // the pointer of effect 4
qubit[4] copy;  // one copy of the state at a time
bit[35] c;

qs_start_a pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6];
qs_start_a pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5], pointer1[6];
qs_start_a pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5], pointer2[6];
qs_start_b pointer3[0], pointer3[1], pointer3[2], pointer3[3], pointer3[4], pointer3[5], pointer3[6], pointer3[7];
qs_start_c pointer4[0], pointer4[1], pointer4[2], pointer4[3], pointer4[4], pointer4[5];
for int i in [0:1944] {
  reset copy[0];
  reset copy[1];
  reset copy[2];
  reset copy[3];
  qs_prepare copy[0], copy[1], copy[2];
  qs_mark0 copy[0], copy[1], copy[2];
  qs_add_a copy[2], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6];
  qs_unmark0 copy[0], copy[1], copy[2];
  qs_mark1 copy[0], copy[1];
  qs_add_a copy[1], pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5], pointer1[6];
  qs_unmark1 copy[0], copy[1];
  qs_mark2 copy[0], copy[1], copy[2];
  qs_add_a copy[2], pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5], pointer2[6];
  qs_unmark2 copy[0], copy[1], copy[2];
  qs_mark3 copy[0], copy[2];
  qs_add_b copy[2], pointer3[0], pointer3[1], pointer3[2], pointer3[3], pointer3[4], pointer3[5], pointer3[6], pointer3[7];
  qs_unmark3 copy[0], copy[2];
  qs_mark4 copy[0], copy[1], copy[2], copy[3];
  qs_add_c copy[3], pointer4[0], pointer4[1], pointer4[2], pointer4[3], pointer4[4], pointer4[5];
  qs_unmark4 copy[0], copy[1], copy[2], copy[3];
}
qs_iqft7 pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6];
qs_iqft7 pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5], pointer1[6];
qs_iqft7 pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5], pointer2[6];
qs_iqft8 pointer3[0], pointer3[1], pointer3[2], pointer3[3], pointer3[4], pointer3[5], pointer3[6], pointer3[7];
qs_iqft6 pointer4[0], pointer4[1], pointer4[2], pointer4[3], pointer4[4], pointer4[5];
c[0] = measure pointer0[0];
c[1] = measure pointer0[1];
c[2] = measure pointer0[2];
c[3] = measure pointer0[3];
c[4] = measure pointer0[4];
c[5] = measure pointer0[5];
c[6] = measure pointer0[6];
c[7] = measure pointer1[0];
c[8] = measure pointer1[1];
c[9] = measure pointer1[2];
c[10] = measure pointer1[3];
c[11] = measure pointer1[4];
c[12] = measure pointer1[5];
c[13] = measure pointer1[6];
c[14] = measure pointer2[0];
c[15] = measure pointer2[1];
c[16] = measure pointer2[2];
c[17] = measure pointer2[3];
c[18] = measure pointer2[4];
c[19] = measure pointer2[5];
c[20] = measure pointer2[6];
c[21] = measure pointer3[0];
c[22] = measure pointer3[1];
c[23] = measure pointer3[2];
c[24] = measure pointer3[3];
c[25] = measure pointer3[4];
c[26] = measure pointer3[5];
c[27] = measure pointer3[6];
c[28] = measure pointer3[7];
c[29] = measure pointer4[0];
c[30] = measure pointer4[1];
c[31] = measure pointer4[2];
c[32] = measure pointer4[3];
c[33] = measure pointer4[4];
c[34] = measure pointer4[5];
