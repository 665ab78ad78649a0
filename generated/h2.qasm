OPENQASM 3.0;
// qasmshadow program 4e62b2c7b6c936e1 (version 0.1.0)
// Shadow tomography: 14 effects on 18370 copies of a state, algorithm compact, layout read-once.
// Output: 124 bits, a group an effect. A group's outcome is its value, least significant bit first.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "stdgates.inc";

// Fourier transform of 3 signed bits, without swaps
gate qs_qft8 a0, a1, a2, a3, a4, a5, a6, a7 {
  h a7;
  cp(0.02454369260617026) a0, a7;
  cp(0.04908738521234052) a1, a7;
  cp(-0.09817477042468103) a2, a7;
  h a6;
  cp(0.04908738521234052) a0, a6;
  cp(0.09817477042468103) a1, a6;
  cp(-0.19634954084936207) a2, a6;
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

// start a pointer of 8 qubits and width 2
gate qs_start_a a0, a1, a2, a3, a4, a5, a6, a7 {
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
  qs_qft8 a0, a1, a2, a3, a4, a5, a6, a7;
}

// Fourier transform of 3 signed bits, without swaps
gate qs_qft10 a0, a1, a2, a3, a4, a5, a6, a7, a8, a9 {
  h a9;
  cp(0.006135923151542565) a0, a9;
  cp(0.01227184630308513) a1, a9;
  cp(-0.02454369260617026) a2, a9;
  h a8;
  cp(0.01227184630308513) a0, a8;
  cp(0.02454369260617026) a1, a8;
  cp(-0.04908738521234052) a2, a8;
  h a7;
  cp(0.02454369260617026) a0, a7;
  cp(0.04908738521234052) a1, a7;
  cp(-0.09817477042468103) a2, a7;
  h a6;
  cp(0.04908738521234052) a0, a6;
  cp(0.09817477042468103) a1, a6;
  cp(-0.19634954084936207) a2, a6;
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

// start a pointer of 10 qubits and width 2
gate qs_start_b a0, a1, a2, a3, a4, a5, a6, a7, a8, a9 {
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
  qs_qft10 a0, a1, a2, a3, a4, a5, a6, a7, a8, a9;
}

// prepare one copy of the state
gate qs_prepare a0, a1, a2, a3 {
  ry(-0.226136266) a2;
  cx a2, a3;
  cx a2, a0;
  cx a2, a1;
  x a0;
  x a1;
}

// mark effect 0: Z3
gate qs_mark0 a0 {
  x a0;
}

// add 0.0131 to a pointer if the first qubit is 1
gate qs_add_a a0, a1, a2, a3, a4, a5, a6, a7, a8 {
  cp(-0.04115486376202629) a0, a1;
  cp(0.020577431881013145) a0, a2;
  cp(0.010288715940506572) a0, a3;
  cp(0.005144357970253286) a0, a4;
  cp(0.002572178985126643) a0, a5;
  cp(0.0012860894925633215) a0, a6;
  cp(0.0006430447462816608) a0, a7;
  cp(0.0003215223731408304) a0, a8;
}

// undo the marker of effect 0
gate qs_unmark0 a0 {
  x a0;
}

// mark effect 1: Z2
gate qs_mark1 a0 {
  x a0;
}

// undo the marker of effect 1
gate qs_unmark1 a0 {
  x a0;
}

// mark effect 2: Z2 Z3
gate qs_mark2 a0, a1 {
  cx a0, a1;
  x a1;
}

// add 0.046 to a pointer if the first qubit is 1
gate qs_add_b a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10 {
  cp(-0.1445132620651305) a0, a1;
  cp(0.07225663103256524) a0, a2;
  cp(0.03612831551628262) a0, a3;
  cp(0.01806415775814131) a0, a4;
  cp(0.009032078879070655) a0, a5;
  cp(0.004516039439535328) a0, a6;
  cp(0.002258019719767664) a0, a7;
  cp(0.001129009859883832) a0, a8;
  cp(0.000564504929941916) a0, a9;
  cp(0.000282252464970958) a0, a10;
}

// undo the marker of effect 2
gate qs_unmark2 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 3: Z1
gate qs_mark3 a0 {
  x a0;
}

// add 0.0123 to a pointer if the first qubit is 1
gate qs_add_c a0, a1, a2, a3, a4, a5, a6, a7, a8 {
  cp(-0.038641589639154456) a0, a1;
  cp(0.019320794819577228) a0, a2;
  cp(0.009660397409788614) a0, a3;
  cp(0.004830198704894307) a0, a4;
  cp(0.0024150993524471535) a0, a5;
  cp(0.0012075496762235767) a0, a6;
  cp(0.0006037748381117884) a0, a7;
  cp(0.0003018874190558942) a0, a8;
}

// undo the marker of effect 3
gate qs_unmark3 a0 {
  x a0;
}

// mark effect 4: Z1 Z3
gate qs_mark4 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 4
gate qs_unmark4 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 5: Z1 Z2
gate qs_mark5 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 5
gate qs_unmark5 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 6: Z0
gate qs_mark6 a0 {
  x a0;
}

// undo the marker of effect 6
gate qs_unmark6 a0 {
  x a0;
}

// mark effect 7: Z0 Z3
gate qs_mark7 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 7
gate qs_unmark7 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 8: Z0 Z2
gate qs_mark8 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 8
gate qs_unmark8 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 9: Z0 Z1
gate qs_mark9 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 9
gate qs_unmark9 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 10: X0 X1 Y2 Y3
gate qs_mark10 a0, a1, a2, a3 {
  h a0;
  h a1;
  rx(1.5707963267948966) a2;
  rx(1.5707963267948966) a3;
  cx a0, a1;
  cx a1, a2;
  cx a2, a3;
  x a3;
}

// add 0.011 to a pointer if the first qubit is 1
gate qs_add_d a0, a1, a2, a3, a4, a5, a6, a7, a8 {
  cp(-0.03455751918948772) a0, a1;
  cp(0.01727875959474386) a0, a2;
  cp(0.00863937979737193) a0, a3;
  cp(0.004319689898685965) a0, a4;
  cp(0.0021598449493429824) a0, a5;
  cp(0.0010799224746714912) a0, a6;
  cp(0.0005399612373357456) a0, a7;
  cp(0.0002699806186678728) a0, a8;
}

// undo the marker of effect 10
gate qs_unmark10 a0, a1, a2, a3 {
  x a3;
  cx a2, a3;
  cx a1, a2;
  cx a0, a1;
  rx(-1.5707963267948966) a3;
  rx(-1.5707963267948966) a2;
  h a1;
  h a0;
}

// mark effect 11: X0 Y1 Y2 X3
gate qs_mark11 a0, a1, a2, a3 {
  h a0;
  rx(1.5707963267948966) a1;
  rx(1.5707963267948966) a2;
  h a3;
  cx a0, a1;
  cx a1, a2;
  cx a2, a3;
  x a3;
}

// undo the marker of effect 11
gate qs_unmark11 a0, a1, a2, a3 {
  x a3;
  cx a2, a3;
  cx a1, a2;
  cx a0, a1;
  h a3;
  rx(-1.5707963267948966) a2;
  rx(-1.5707963267948966) a1;
  h a0;
}

// mark effect 12: Y0 X1 X2 Y3
gate qs_mark12 a0, a1, a2, a3 {
  rx(1.5707963267948966) a0;
  h a1;
  h a2;
  rx(1.5707963267948966) a3;
  cx a0, a1;
  cx a1, a2;
  cx a2, a3;
  x a3;
}

// undo the marker of effect 12
gate qs_unmark12 a0, a1, a2, a3 {
  x a3;
  cx a2, a3;
  cx a1, a2;
  cx a0, a1;
  rx(-1.5707963267948966) a3;
  h a2;
  h a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 13: Y0 Y1 X2 X3
gate qs_mark13 a0, a1, a2, a3 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  h a2;
  h a3;
  cx a0, a1;
  cx a1, a2;
  cx a2, a3;
  x a3;
}

// undo the marker of effect 13
gate qs_unmark13 a0, a1, a2, a3 {
  x a3;
  cx a2, a3;
  cx a1, a2;
  cx a0, a1;
  h a3;
  h a2;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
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
gate qs_iqft10 a0, a1, a2, a3, a4, a5, a6, a7, a8, a9 {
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
  cp(-1.5707963267948966) a7, a8;
  cp(-0.7853981633974483) a6, a8;
  cp(-0.39269908169872414) a5, a8;
  cp(-0.19634954084936207) a4, a8;
  cp(-0.09817477042468103) a3, a8;
  cp(-0.04908738521234052) a2, a8;
  cp(-0.02454369260617026) a1, a8;
  cp(-0.01227184630308513) a0, a8;
  h a8;
  cp(-1.5707963267948966) a8, a9;
  cp(-0.7853981633974483) a7, a9;
  cp(-0.39269908169872414) a6, a9;
  cp(-0.19634954084936207) a5, a9;
  cp(-0.09817477042468103) a4, a9;
  cp(-0.04908738521234052) a3, a9;
  cp(-0.02454369260617026) a2, a9;
  cp(-0.01227184630308513) a1, a9;
  cp(-0.006135923151542565) a0, a9;
  h a9;
}

qubit[8] pointer0;  // the pointer of effect 0
qubit[8] pointer1;  // the pointer of effect 1
qubit[10] pointer2;  // the pointer of effect 2
qubit[8] pointer3;  // the pointer of effect 3
qubit[10] pointer4;  // the pointer of effect 4
qubit[10] pointer5;  // the pointer of effect 5
qubit[8] pointer6;  // the pointer of effect 6
qubit[10] pointer7;  // the pointer of effect 7
qubit[10] pointer8;  // the pointer of effect 8
qubit[10] pointer9;  // the pointer of effect 9
qubit[8] pointer10;  // the pointer of effect 10
qubit[8] pointer11;  // the pointer of effect 11
qubit[8] pointer12;  // the pointer of effect 12
qubit[8] pointer13;  // the pointer of effect 13
qubit[4] copy;  // one copy of the state at a time
bit[124] c;

qs_start_a pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7];
qs_start_a pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5], pointer1[6], pointer1[7];
qs_start_b pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5], pointer2[6], pointer2[7], pointer2[8], pointer2[9];
qs_start_a pointer3[0], pointer3[1], pointer3[2], pointer3[3], pointer3[4], pointer3[5], pointer3[6], pointer3[7];
qs_start_b pointer4[0], pointer4[1], pointer4[2], pointer4[3], pointer4[4], pointer4[5], pointer4[6], pointer4[7], pointer4[8], pointer4[9];
qs_start_b pointer5[0], pointer5[1], pointer5[2], pointer5[3], pointer5[4], pointer5[5], pointer5[6], pointer5[7], pointer5[8], pointer5[9];
qs_start_a pointer6[0], pointer6[1], pointer6[2], pointer6[3], pointer6[4], pointer6[5], pointer6[6], pointer6[7];
qs_start_b pointer7[0], pointer7[1], pointer7[2], pointer7[3], pointer7[4], pointer7[5], pointer7[6], pointer7[7], pointer7[8], pointer7[9];
qs_start_b pointer8[0], pointer8[1], pointer8[2], pointer8[3], pointer8[4], pointer8[5], pointer8[6], pointer8[7], pointer8[8], pointer8[9];
qs_start_b pointer9[0], pointer9[1], pointer9[2], pointer9[3], pointer9[4], pointer9[5], pointer9[6], pointer9[7], pointer9[8], pointer9[9];
qs_start_a pointer10[0], pointer10[1], pointer10[2], pointer10[3], pointer10[4], pointer10[5], pointer10[6], pointer10[7];
qs_start_a pointer11[0], pointer11[1], pointer11[2], pointer11[3], pointer11[4], pointer11[5], pointer11[6], pointer11[7];
qs_start_a pointer12[0], pointer12[1], pointer12[2], pointer12[3], pointer12[4], pointer12[5], pointer12[6], pointer12[7];
qs_start_a pointer13[0], pointer13[1], pointer13[2], pointer13[3], pointer13[4], pointer13[5], pointer13[6], pointer13[7];
for int i in [0:18369] {
  reset copy[0];
  reset copy[1];
  reset copy[2];
  reset copy[3];
  qs_prepare copy[0], copy[1], copy[2], copy[3];
  qs_mark0 copy[3];
  qs_add_a copy[3], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7];
  qs_unmark0 copy[3];
  qs_mark1 copy[2];
  qs_add_a copy[2], pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5], pointer1[6], pointer1[7];
  qs_unmark1 copy[2];
  qs_mark2 copy[2], copy[3];
  qs_add_b copy[3], pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5], pointer2[6], pointer2[7], pointer2[8], pointer2[9];
  qs_unmark2 copy[2], copy[3];
  qs_mark3 copy[1];
  qs_add_c copy[1], pointer3[0], pointer3[1], pointer3[2], pointer3[3], pointer3[4], pointer3[5], pointer3[6], pointer3[7];
  qs_unmark3 copy[1];
  qs_mark4 copy[1], copy[3];
  qs_add_b copy[3], pointer4[0], pointer4[1], pointer4[2], pointer4[3], pointer4[4], pointer4[5], pointer4[6], pointer4[7], pointer4[8], pointer4[9];
  qs_unmark4 copy[1], copy[3];
  qs_mark5 copy[1], copy[2];
  qs_add_b copy[2], pointer5[0], pointer5[1], pointer5[2], pointer5[3], pointer5[4], pointer5[5], pointer5[6], pointer5[7], pointer5[8], pointer5[9];
  qs_unmark5 copy[1], copy[2];
  qs_mark6 copy[0];
  qs_add_c copy[0], pointer6[0], pointer6[1], pointer6[2], pointer6[3], pointer6[4], pointer6[5], pointer6[6], pointer6[7];
  qs_unmark6 copy[0];
  qs_mark7 copy[0], copy[3];
  qs_add_b copy[3], pointer7[0], pointer7[1], pointer7[2], pointer7[3], pointer7[4], pointer7[5], pointer7[6], pointer7[7], pointer7[8], pointer7[9];
  qs_unmark7 copy[0], copy[3];
  qs_mark8 copy[0], copy[2];
  qs_add_b copy[2], pointer8[0], pointer8[1], pointer8[2], pointer8[3], pointer8[4], pointer8[5], pointer8[6], pointer8[7], pointer8[8], pointer8[9];
  qs_unmark8 copy[0], copy[2];
  qs_mark9 copy[0], copy[1];
  qs_add_b copy[1], pointer9[0], pointer9[1], pointer9[2], pointer9[3], pointer9[4], pointer9[5], pointer9[6], pointer9[7], pointer9[8], pointer9[9];
  qs_unmark9 copy[0], copy[1];
  qs_mark10 copy[0], copy[1], copy[2], copy[3];
  qs_add_d copy[3], pointer10[0], pointer10[1], pointer10[2], pointer10[3], pointer10[4], pointer10[5], pointer10[6], pointer10[7];
  qs_unmark10 copy[0], copy[1], copy[2], copy[3];
  qs_mark11 copy[0], copy[1], copy[2], copy[3];
  qs_add_d copy[3], pointer11[0], pointer11[1], pointer11[2], pointer11[3], pointer11[4], pointer11[5], pointer11[6], pointer11[7];
  qs_unmark11 copy[0], copy[1], copy[2], copy[3];
  qs_mark12 copy[0], copy[1], copy[2], copy[3];
  qs_add_d copy[3], pointer12[0], pointer12[1], pointer12[2], pointer12[3], pointer12[4], pointer12[5], pointer12[6], pointer12[7];
  qs_unmark12 copy[0], copy[1], copy[2], copy[3];
  qs_mark13 copy[0], copy[1], copy[2], copy[3];
  qs_add_d copy[3], pointer13[0], pointer13[1], pointer13[2], pointer13[3], pointer13[4], pointer13[5], pointer13[6], pointer13[7];
  qs_unmark13 copy[0], copy[1], copy[2], copy[3];
}
qs_iqft8 pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7];
qs_iqft8 pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5], pointer1[6], pointer1[7];
qs_iqft10 pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5], pointer2[6], pointer2[7], pointer2[8], pointer2[9];
qs_iqft8 pointer3[0], pointer3[1], pointer3[2], pointer3[3], pointer3[4], pointer3[5], pointer3[6], pointer3[7];
qs_iqft10 pointer4[0], pointer4[1], pointer4[2], pointer4[3], pointer4[4], pointer4[5], pointer4[6], pointer4[7], pointer4[8], pointer4[9];
qs_iqft10 pointer5[0], pointer5[1], pointer5[2], pointer5[3], pointer5[4], pointer5[5], pointer5[6], pointer5[7], pointer5[8], pointer5[9];
qs_iqft8 pointer6[0], pointer6[1], pointer6[2], pointer6[3], pointer6[4], pointer6[5], pointer6[6], pointer6[7];
qs_iqft10 pointer7[0], pointer7[1], pointer7[2], pointer7[3], pointer7[4], pointer7[5], pointer7[6], pointer7[7], pointer7[8], pointer7[9];
qs_iqft10 pointer8[0], pointer8[1], pointer8[2], pointer8[3], pointer8[4], pointer8[5], pointer8[6], pointer8[7], pointer8[8], pointer8[9];
qs_iqft10 pointer9[0], pointer9[1], pointer9[2], pointer9[3], pointer9[4], pointer9[5], pointer9[6], pointer9[7], pointer9[8], pointer9[9];
qs_iqft8 pointer10[0], pointer10[1], pointer10[2], pointer10[3], pointer10[4], pointer10[5], pointer10[6], pointer10[7];
qs_iqft8 pointer11[0], pointer11[1], pointer11[2], pointer11[3], pointer11[4], pointer11[5], pointer11[6], pointer11[7];
qs_iqft8 pointer12[0], pointer12[1], pointer12[2], pointer12[3], pointer12[4], pointer12[5], pointer12[6], pointer12[7];
qs_iqft8 pointer13[0], pointer13[1], pointer13[2], pointer13[3], pointer13[4], pointer13[5], pointer13[6], pointer13[7];
c[0] = measure pointer0[0];
c[1] = measure pointer0[1];
c[2] = measure pointer0[2];
c[3] = measure pointer0[3];
c[4] = measure pointer0[4];
c[5] = measure pointer0[5];
c[6] = measure pointer0[6];
c[7] = measure pointer0[7];
c[8] = measure pointer1[0];
c[9] = measure pointer1[1];
c[10] = measure pointer1[2];
c[11] = measure pointer1[3];
c[12] = measure pointer1[4];
c[13] = measure pointer1[5];
c[14] = measure pointer1[6];
c[15] = measure pointer1[7];
c[16] = measure pointer2[0];
c[17] = measure pointer2[1];
c[18] = measure pointer2[2];
c[19] = measure pointer2[3];
c[20] = measure pointer2[4];
c[21] = measure pointer2[5];
c[22] = measure pointer2[6];
c[23] = measure pointer2[7];
c[24] = measure pointer2[8];
c[25] = measure pointer2[9];
c[26] = measure pointer3[0];
c[27] = measure pointer3[1];
c[28] = measure pointer3[2];
c[29] = measure pointer3[3];
c[30] = measure pointer3[4];
c[31] = measure pointer3[5];
c[32] = measure pointer3[6];
c[33] = measure pointer3[7];
c[34] = measure pointer4[0];
c[35] = measure pointer4[1];
c[36] = measure pointer4[2];
c[37] = measure pointer4[3];
c[38] = measure pointer4[4];
c[39] = measure pointer4[5];
c[40] = measure pointer4[6];
c[41] = measure pointer4[7];
c[42] = measure pointer4[8];
c[43] = measure pointer4[9];
c[44] = measure pointer5[0];
c[45] = measure pointer5[1];
c[46] = measure pointer5[2];
c[47] = measure pointer5[3];
c[48] = measure pointer5[4];
c[49] = measure pointer5[5];
c[50] = measure pointer5[6];
c[51] = measure pointer5[7];
c[52] = measure pointer5[8];
c[53] = measure pointer5[9];
c[54] = measure pointer6[0];
c[55] = measure pointer6[1];
c[56] = measure pointer6[2];
c[57] = measure pointer6[3];
c[58] = measure pointer6[4];
c[59] = measure pointer6[5];
c[60] = measure pointer6[6];
c[61] = measure pointer6[7];
c[62] = measure pointer7[0];
c[63] = measure pointer7[1];
c[64] = measure pointer7[2];
c[65] = measure pointer7[3];
c[66] = measure pointer7[4];
c[67] = measure pointer7[5];
c[68] = measure pointer7[6];
c[69] = measure pointer7[7];
c[70] = measure pointer7[8];
c[71] = measure pointer7[9];
c[72] = measure pointer8[0];
c[73] = measure pointer8[1];
c[74] = measure pointer8[2];
c[75] = measure pointer8[3];
c[76] = measure pointer8[4];
c[77] = measure pointer8[5];
c[78] = measure pointer8[6];
c[79] = measure pointer8[7];
c[80] = measure pointer8[8];
c[81] = measure pointer8[9];
c[82] = measure pointer9[0];
c[83] = measure pointer9[1];
c[84] = measure pointer9[2];
c[85] = measure pointer9[3];
c[86] = measure pointer9[4];
c[87] = measure pointer9[5];
c[88] = measure pointer9[6];
c[89] = measure pointer9[7];
c[90] = measure pointer9[8];
c[91] = measure pointer9[9];
c[92] = measure pointer10[0];
c[93] = measure pointer10[1];
c[94] = measure pointer10[2];
c[95] = measure pointer10[3];
c[96] = measure pointer10[4];
c[97] = measure pointer10[5];
c[98] = measure pointer10[6];
c[99] = measure pointer10[7];
c[100] = measure pointer11[0];
c[101] = measure pointer11[1];
c[102] = measure pointer11[2];
c[103] = measure pointer11[3];
c[104] = measure pointer11[4];
c[105] = measure pointer11[5];
c[106] = measure pointer11[6];
c[107] = measure pointer11[7];
c[108] = measure pointer12[0];
c[109] = measure pointer12[1];
c[110] = measure pointer12[2];
c[111] = measure pointer12[3];
c[112] = measure pointer12[4];
c[113] = measure pointer12[5];
c[114] = measure pointer12[6];
c[115] = measure pointer12[7];
c[116] = measure pointer13[0];
c[117] = measure pointer13[1];
c[118] = measure pointer13[2];
c[119] = measure pointer13[3];
c[120] = measure pointer13[4];
c[121] = measure pointer13[5];
c[122] = measure pointer13[6];
c[123] = measure pointer13[7];
