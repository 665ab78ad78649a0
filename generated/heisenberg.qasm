OPENQASM 3.0;
// qasmshadow program ec82770f243f4181 (version 0.1.0)
// Shadow tomography: 1 effects on 138000 copies of a state, algorithm compact, layout read-once.
// Output: 12 bits, a group an effect. A group's outcome is its value, least significant bit first.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "stdgates.inc";

// Fourier transform of 5 signed bits, without swaps
gate qs_qft12 a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11 {
  h a11;
  cp(0.0015339807878856412) a0, a11;
  cp(0.0030679615757712823) a1, a11;
  cp(0.006135923151542565) a2, a11;
  cp(0.01227184630308513) a3, a11;
  cp(-0.02454369260617026) a4, a11;
  h a10;
  cp(0.0030679615757712823) a0, a10;
  cp(0.006135923151542565) a1, a10;
  cp(0.01227184630308513) a2, a10;
  cp(0.02454369260617026) a3, a10;
  cp(-0.04908738521234052) a4, a10;
  h a9;
  cp(0.006135923151542565) a0, a9;
  cp(0.01227184630308513) a1, a9;
  cp(0.02454369260617026) a2, a9;
  cp(0.04908738521234052) a3, a9;
  cp(-0.09817477042468103) a4, a9;
  h a8;
  cp(0.01227184630308513) a0, a8;
  cp(0.02454369260617026) a1, a8;
  cp(0.04908738521234052) a2, a8;
  cp(0.09817477042468103) a3, a8;
  cp(-0.19634954084936207) a4, a8;
  h a7;
  cp(0.02454369260617026) a0, a7;
  cp(0.04908738521234052) a1, a7;
  cp(0.09817477042468103) a2, a7;
  cp(0.19634954084936207) a3, a7;
  cp(-0.39269908169872414) a4, a7;
  h a6;
  cp(0.04908738521234052) a0, a6;
  cp(0.09817477042468103) a1, a6;
  cp(0.19634954084936207) a2, a6;
  cp(0.39269908169872414) a3, a6;
  cp(-0.7853981633974483) a4, a6;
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

// start a pointer of 12 qubits and width 8
gate qs_start a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11 {
  ry(1.2916186018251294) a4;
  ry(1.5708474005005826) a3;
  cx a4, a3;
  ry(-1.5707452530892105) a3;
  cx a4, a3;
  ry(0.8147818404886187) a2;
  cx a3, a2;
  ry(-0.7171757325952017) a2;
  cx a4, a2;
  ry(0.8147818404886187) a2;
  cx a3, a2;
  ry(-0.7171757325952017) a2;
  cx a4, a2;
  ry(0.8343832404885496) a1;
  cx a2, a1;
  ry(0.18059974044002308) a1;
  cx a3, a1;
  ry(0.031231963831503895) a1;
  cx a2, a1;
  ry(-0.55906089359379) a1;
  cx a4, a1;
  ry(0.8343832404885496) a1;
  cx a2, a1;
  ry(0.18059974044002308) a1;
  cx a3, a1;
  ry(0.031231963831503895) a1;
  cx a2, a1;
  ry(-0.55906089359379) a1;
  cx a4, a1;
  ry(0.8326494507645776) a0;
  cx a1, a0;
  ry(0.09473154827591715) a0;
  cx a2, a0;
  ry(-0.0007390127188209757) a0;
  cx a1, a0;
  ry(0.19086794241865856) a0;
  cx a3, a0;
  ry(0.007866707201092046) a0;
  cx a1, a0;
  ry(0.016076067646843533) a0;
  cx a2, a0;
  ry(0.0035792062968580396) a0;
  cx a1, a0;
  ry(-0.4183895692034005) a0;
  cx a4, a0;
  ry(0.8326494507645776) a0;
  cx a1, a0;
  ry(0.09473154827591715) a0;
  cx a2, a0;
  ry(-0.0007390127188209757) a0;
  cx a1, a0;
  ry(0.19086794241865856) a0;
  cx a3, a0;
  ry(0.007866707201092046) a0;
  cx a1, a0;
  ry(0.016076067646843533) a0;
  cx a2, a0;
  ry(0.0035792062968580396) a0;
  cx a1, a0;
  ry(-0.4183895692034005) a0;
  cx a4, a0;
  qs_qft12 a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11;
}

// prepare one copy of the state
gate qs_prepare a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14, a15, a16, a17, a18, a19 {
  x a0;
  x a1;
  x a2;
  x a3;
  x a4;
  x a5;
  x a6;
  x a7;
  x a8;
  x a9;
  x a10;
  x a11;
  x a12;
  x a13;
  x a14;
  x a15;
  x a16;
  x a17;
  x a18;
  x a19;
  h a0;
  cx a0, a1;
  h a2;
  cx a2, a3;
  h a4;
  cx a4, a5;
  h a6;
  cx a6, a7;
  h a8;
  cx a8, a9;
  h a10;
  cx a10, a11;
  h a12;
  cx a12, a13;
  h a14;
  cx a14, a15;
  h a16;
  cx a16, a17;
  h a18;
  cx a18, a19;
}

// mark effect 0: X1 X2
gate qs_mark0 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// add 0.00032955 to a pointer if the first qubit is 1
gate qs_add_a a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12 {
  cp(-0.00103531065112809) a0, a1;
  cp(0.000517655325564045) a0, a2;
  cp(0.0002588276627820225) a0, a3;
  cp(0.00012941383139101125) a0, a4;
  cp(6.470691569550563e-05) a0, a5;
  cp(3.2353457847752814e-05) a0, a6;
  cp(1.6176728923876407e-05) a0, a7;
  cp(8.088364461938203e-06) a0, a8;
  cp(4.044182230969102e-06) a0, a9;
  cp(2.022091115484551e-06) a0, a10;
  cp(1.0110455577422754e-06) a0, a11;
  cp(5.055227788711377e-07) a0, a12;
}

// undo the marker of effect 0
gate qs_unmark0 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 1: Y1 Y2
gate qs_mark1 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 1
gate qs_unmark1 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 2: Z1 Z2
gate qs_mark2 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 2
gate qs_unmark2 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 3: X3 X4
gate qs_mark3 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 3
gate qs_unmark3 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 4: Y3 Y4
gate qs_mark4 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 4
gate qs_unmark4 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 5: Z3 Z4
gate qs_mark5 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 5
gate qs_unmark5 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 6: X5 X6
gate qs_mark6 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 6
gate qs_unmark6 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 7: Y5 Y6
gate qs_mark7 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 7
gate qs_unmark7 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 8: Z5 Z6
gate qs_mark8 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 8
gate qs_unmark8 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 9: X7 X8
gate qs_mark9 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 9
gate qs_unmark9 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 10: Y7 Y8
gate qs_mark10 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 10
gate qs_unmark10 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 11: Z7 Z8
gate qs_mark11 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 11
gate qs_unmark11 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 12: X9 X10
gate qs_mark12 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 12
gate qs_unmark12 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 13: Y9 Y10
gate qs_mark13 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 13
gate qs_unmark13 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 14: Z9 Z10
gate qs_mark14 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 14
gate qs_unmark14 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 15: X11 X12
gate qs_mark15 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 15
gate qs_unmark15 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 16: Y11 Y12
gate qs_mark16 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 16
gate qs_unmark16 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 17: Z11 Z12
gate qs_mark17 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 17
gate qs_unmark17 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 18: X13 X14
gate qs_mark18 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 18
gate qs_unmark18 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 19: Y13 Y14
gate qs_mark19 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 19
gate qs_unmark19 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 20: Z13 Z14
gate qs_mark20 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 20
gate qs_unmark20 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 21: X15 X16
gate qs_mark21 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 21
gate qs_unmark21 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 22: Y15 Y16
gate qs_mark22 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 22
gate qs_unmark22 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 23: Z15 Z16
gate qs_mark23 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 23
gate qs_unmark23 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 24: X17 X18
gate qs_mark24 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 24
gate qs_unmark24 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 25: Y17 Y18
gate qs_mark25 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 25
gate qs_unmark25 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 26: Z17 Z18
gate qs_mark26 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 26
gate qs_unmark26 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 27: X0 X1
gate qs_mark27 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// add 0.000659099 to a pointer if the first qubit is 1
gate qs_add_b a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12 {
  cp(-0.00207062130225618) a0, a1;
  cp(0.00103531065112809) a0, a2;
  cp(0.000517655325564045) a0, a3;
  cp(0.0002588276627820225) a0, a4;
  cp(0.00012941383139101125) a0, a5;
  cp(6.470691569550563e-05) a0, a6;
  cp(3.2353457847752814e-05) a0, a7;
  cp(1.6176728923876407e-05) a0, a8;
  cp(8.088364461938203e-06) a0, a9;
  cp(4.044182230969102e-06) a0, a10;
  cp(2.022091115484551e-06) a0, a11;
  cp(1.0110455577422754e-06) a0, a12;
}

// undo the marker of effect 27
gate qs_unmark27 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 28: Y0 Y1
gate qs_mark28 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 28
gate qs_unmark28 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 29: Z0 Z1
gate qs_mark29 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 29
gate qs_unmark29 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 30: X2 X3
gate qs_mark30 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 30
gate qs_unmark30 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 31: Y2 Y3
gate qs_mark31 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 31
gate qs_unmark31 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 32: Z2 Z3
gate qs_mark32 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 32
gate qs_unmark32 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 33: X4 X5
gate qs_mark33 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 33
gate qs_unmark33 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 34: Y4 Y5
gate qs_mark34 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 34
gate qs_unmark34 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 35: Z4 Z5
gate qs_mark35 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 35
gate qs_unmark35 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 36: X6 X7
gate qs_mark36 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 36
gate qs_unmark36 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 37: Y6 Y7
gate qs_mark37 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 37
gate qs_unmark37 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 38: Z6 Z7
gate qs_mark38 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 38
gate qs_unmark38 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 39: X8 X9
gate qs_mark39 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 39
gate qs_unmark39 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 40: Y8 Y9
gate qs_mark40 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 40
gate qs_unmark40 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 41: Z8 Z9
gate qs_mark41 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 41
gate qs_unmark41 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 42: X10 X11
gate qs_mark42 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 42
gate qs_unmark42 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 43: Y10 Y11
gate qs_mark43 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 43
gate qs_unmark43 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 44: Z10 Z11
gate qs_mark44 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 44
gate qs_unmark44 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 45: X12 X13
gate qs_mark45 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 45
gate qs_unmark45 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 46: Y12 Y13
gate qs_mark46 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 46
gate qs_unmark46 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 47: Z12 Z13
gate qs_mark47 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 47
gate qs_unmark47 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 48: X14 X15
gate qs_mark48 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 48
gate qs_unmark48 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 49: Y14 Y15
gate qs_mark49 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 49
gate qs_unmark49 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 50: Z14 Z15
gate qs_mark50 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 50
gate qs_unmark50 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 51: X16 X17
gate qs_mark51 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 51
gate qs_unmark51 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 52: Y16 Y17
gate qs_mark52 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 52
gate qs_unmark52 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 53: Z16 Z17
gate qs_mark53 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 53
gate qs_unmark53 a0, a1 {
  x a1;
  cx a0, a1;
}

// mark effect 54: X18 X19
gate qs_mark54 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 54
gate qs_unmark54 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 55: Y18 Y19
gate qs_mark55 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 55
gate qs_unmark55 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 56: Z18 Z19
gate qs_mark56 a0, a1 {
  cx a0, a1;
  x a1;
}

// undo the marker of effect 56
gate qs_unmark56 a0, a1 {
  x a1;
  cx a0, a1;
}

// inverse Fourier transform
gate qs_iqft12 a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11 {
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
  cp(-1.5707963267948966) a9, a10;
  cp(-0.7853981633974483) a8, a10;
  cp(-0.39269908169872414) a7, a10;
  cp(-0.19634954084936207) a6, a10;
  cp(-0.09817477042468103) a5, a10;
  cp(-0.04908738521234052) a4, a10;
  cp(-0.02454369260617026) a3, a10;
  cp(-0.01227184630308513) a2, a10;
  cp(-0.006135923151542565) a1, a10;
  cp(-0.0030679615757712823) a0, a10;
  h a10;
  cp(-1.5707963267948966) a10, a11;
  cp(-0.7853981633974483) a9, a11;
  cp(-0.39269908169872414) a8, a11;
  cp(-0.19634954084936207) a7, a11;
  cp(-0.09817477042468103) a6, a11;
  cp(-0.04908738521234052) a5, a11;
  cp(-0.02454369260617026) a4, a11;
  cp(-0.01227184630308513) a3, a11;
  cp(-0.006135923151542565) a2, a11;
  cp(-0.0030679615757712823) a1, a11;
  cp(-0.0015339807878856412) a0, a11;
  h a11;
}

qubit[12] pointer0;  // the pointer of effect 0
qubit[20] copy;  // one copy of the state at a time
bit[12] c;

qs_start pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
for int i in [0:137999] {
  reset copy[0];
  reset copy[1];
  reset copy[2];
  reset copy[3];
  reset copy[4];
  reset copy[5];
  reset copy[6];
  reset copy[7];
  reset copy[8];
  reset copy[9];
  reset copy[10];
  reset copy[11];
  reset copy[12];
  reset copy[13];
  reset copy[14];
  reset copy[15];
  reset copy[16];
  reset copy[17];
  reset copy[18];
  reset copy[19];
  qs_prepare copy[0], copy[1], copy[2], copy[3], copy[4], copy[5], copy[6], copy[7], copy[8], copy[9], copy[10], copy[11], copy[12], copy[13], copy[14], copy[15], copy[16], copy[17], copy[18], copy[19];
  qs_mark0 copy[1], copy[2];
  qs_add_a copy[2], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark0 copy[1], copy[2];
  qs_mark1 copy[1], copy[2];
  qs_add_a copy[2], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark1 copy[1], copy[2];
  qs_mark2 copy[1], copy[2];
  qs_add_a copy[2], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark2 copy[1], copy[2];
  qs_mark3 copy[3], copy[4];
  qs_add_a copy[4], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark3 copy[3], copy[4];
  qs_mark4 copy[3], copy[4];
  qs_add_a copy[4], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark4 copy[3], copy[4];
  qs_mark5 copy[3], copy[4];
  qs_add_a copy[4], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark5 copy[3], copy[4];
  qs_mark6 copy[5], copy[6];
  qs_add_a copy[6], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark6 copy[5], copy[6];
  qs_mark7 copy[5], copy[6];
  qs_add_a copy[6], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark7 copy[5], copy[6];
  qs_mark8 copy[5], copy[6];
  qs_add_a copy[6], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark8 copy[5], copy[6];
  qs_mark9 copy[7], copy[8];
  qs_add_a copy[8], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark9 copy[7], copy[8];
  qs_mark10 copy[7], copy[8];
  qs_add_a copy[8], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark10 copy[7], copy[8];
  qs_mark11 copy[7], copy[8];
  qs_add_a copy[8], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark11 copy[7], copy[8];
  qs_mark12 copy[9], copy[10];
  qs_add_a copy[10], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark12 copy[9], copy[10];
  qs_mark13 copy[9], copy[10];
  qs_add_a copy[10], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark13 copy[9], copy[10];
  qs_mark14 copy[9], copy[10];
  qs_add_a copy[10], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark14 copy[9], copy[10];
  qs_mark15 copy[11], copy[12];
  qs_add_a copy[12], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark15 copy[11], copy[12];
  qs_mark16 copy[11], copy[12];
  qs_add_a copy[12], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark16 copy[11], copy[12];
  qs_mark17 copy[11], copy[12];
  qs_add_a copy[12], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark17 copy[11], copy[12];
  qs_mark18 copy[13], copy[14];
  qs_add_a copy[14], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark18 copy[13], copy[14];
  qs_mark19 copy[13], copy[14];
  qs_add_a copy[14], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark19 copy[13], copy[14];
  qs_mark20 copy[13], copy[14];
  qs_add_a copy[14], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark20 copy[13], copy[14];
  qs_mark21 copy[15], copy[16];
  qs_add_a copy[16], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark21 copy[15], copy[16];
  qs_mark22 copy[15], copy[16];
  qs_add_a copy[16], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark22 copy[15], copy[16];
  qs_mark23 copy[15], copy[16];
  qs_add_a copy[16], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark23 copy[15], copy[16];
  qs_mark24 copy[17], copy[18];
  qs_add_a copy[18], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark24 copy[17], copy[18];
  qs_mark25 copy[17], copy[18];
  qs_add_a copy[18], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark25 copy[17], copy[18];
  qs_mark26 copy[17], copy[18];
  qs_add_a copy[18], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark26 copy[17], copy[18];
  qs_mark27 copy[0], copy[1];
  qs_add_b copy[1], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark27 copy[0], copy[1];
  qs_mark28 copy[0], copy[1];
  qs_add_b copy[1], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark28 copy[0], copy[1];
  qs_mark29 copy[0], copy[1];
  qs_add_b copy[1], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark29 copy[0], copy[1];
  qs_mark30 copy[2], copy[3];
  qs_add_b copy[3], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark30 copy[2], copy[3];
  qs_mark31 copy[2], copy[3];
  qs_add_b copy[3], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark31 copy[2], copy[3];
  qs_mark32 copy[2], copy[3];
  qs_add_b copy[3], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark32 copy[2], copy[3];
  qs_mark33 copy[4], copy[5];
  qs_add_b copy[5], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark33 copy[4], copy[5];
  qs_mark34 copy[4], copy[5];
  qs_add_b copy[5], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark34 copy[4], copy[5];
  qs_mark35 copy[4], copy[5];
  qs_add_b copy[5], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark35 copy[4], copy[5];
  qs_mark36 copy[6], copy[7];
  qs_add_b copy[7], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark36 copy[6], copy[7];
  qs_mark37 copy[6], copy[7];
  qs_add_b copy[7], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark37 copy[6], copy[7];
  qs_mark38 copy[6], copy[7];
  qs_add_b copy[7], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark38 copy[6], copy[7];
  qs_mark39 copy[8], copy[9];
  qs_add_b copy[9], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark39 copy[8], copy[9];
  qs_mark40 copy[8], copy[9];
  qs_add_b copy[9], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark40 copy[8], copy[9];
  qs_mark41 copy[8], copy[9];
  qs_add_b copy[9], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark41 copy[8], copy[9];
  qs_mark42 copy[10], copy[11];
  qs_add_b copy[11], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark42 copy[10], copy[11];
  qs_mark43 copy[10], copy[11];
  qs_add_b copy[11], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark43 copy[10], copy[11];
  qs_mark44 copy[10], copy[11];
  qs_add_b copy[11], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark44 copy[10], copy[11];
  qs_mark45 copy[12], copy[13];
  qs_add_b copy[13], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark45 copy[12], copy[13];
  qs_mark46 copy[12], copy[13];
  qs_add_b copy[13], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark46 copy[12], copy[13];
  qs_mark47 copy[12], copy[13];
  qs_add_b copy[13], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark47 copy[12], copy[13];
  qs_mark48 copy[14], copy[15];
  qs_add_b copy[15], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark48 copy[14], copy[15];
  qs_mark49 copy[14], copy[15];
  qs_add_b copy[15], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark49 copy[14], copy[15];
  qs_mark50 copy[14], copy[15];
  qs_add_b copy[15], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark50 copy[14], copy[15];
  qs_mark51 copy[16], copy[17];
  qs_add_b copy[17], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark51 copy[16], copy[17];
  qs_mark52 copy[16], copy[17];
  qs_add_b copy[17], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark52 copy[16], copy[17];
  qs_mark53 copy[16], copy[17];
  qs_add_b copy[17], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark53 copy[16], copy[17];
  qs_mark54 copy[18], copy[19];
  qs_add_b copy[19], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark54 copy[18], copy[19];
  qs_mark55 copy[18], copy[19];
  qs_add_b copy[19], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark55 copy[18], copy[19];
  qs_mark56 copy[18], copy[19];
  qs_add_b copy[19], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark56 copy[18], copy[19];
  qs_mark26 copy[17], copy[18];
  qs_add_a copy[18], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark26 copy[17], copy[18];
  qs_mark25 copy[17], copy[18];
  qs_add_a copy[18], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark25 copy[17], copy[18];
  qs_mark24 copy[17], copy[18];
  qs_add_a copy[18], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark24 copy[17], copy[18];
  qs_mark23 copy[15], copy[16];
  qs_add_a copy[16], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark23 copy[15], copy[16];
  qs_mark22 copy[15], copy[16];
  qs_add_a copy[16], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark22 copy[15], copy[16];
  qs_mark21 copy[15], copy[16];
  qs_add_a copy[16], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark21 copy[15], copy[16];
  qs_mark20 copy[13], copy[14];
  qs_add_a copy[14], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark20 copy[13], copy[14];
  qs_mark19 copy[13], copy[14];
  qs_add_a copy[14], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark19 copy[13], copy[14];
  qs_mark18 copy[13], copy[14];
  qs_add_a copy[14], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark18 copy[13], copy[14];
  qs_mark17 copy[11], copy[12];
  qs_add_a copy[12], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark17 copy[11], copy[12];
  qs_mark16 copy[11], copy[12];
  qs_add_a copy[12], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark16 copy[11], copy[12];
  qs_mark15 copy[11], copy[12];
  qs_add_a copy[12], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark15 copy[11], copy[12];
  qs_mark14 copy[9], copy[10];
  qs_add_a copy[10], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark14 copy[9], copy[10];
  qs_mark13 copy[9], copy[10];
  qs_add_a copy[10], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark13 copy[9], copy[10];
  qs_mark12 copy[9], copy[10];
  qs_add_a copy[10], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark12 copy[9], copy[10];
  qs_mark11 copy[7], copy[8];
  qs_add_a copy[8], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark11 copy[7], copy[8];
  qs_mark10 copy[7], copy[8];
  qs_add_a copy[8], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark10 copy[7], copy[8];
  qs_mark9 copy[7], copy[8];
  qs_add_a copy[8], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark9 copy[7], copy[8];
  qs_mark8 copy[5], copy[6];
  qs_add_a copy[6], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark8 copy[5], copy[6];
  qs_mark7 copy[5], copy[6];
  qs_add_a copy[6], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark7 copy[5], copy[6];
  qs_mark6 copy[5], copy[6];
  qs_add_a copy[6], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark6 copy[5], copy[6];
  qs_mark5 copy[3], copy[4];
  qs_add_a copy[4], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark5 copy[3], copy[4];
  qs_mark4 copy[3], copy[4];
  qs_add_a copy[4], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark4 copy[3], copy[4];
  qs_mark3 copy[3], copy[4];
  qs_add_a copy[4], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark3 copy[3], copy[4];
  qs_mark2 copy[1], copy[2];
  qs_add_a copy[2], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark2 copy[1], copy[2];
  qs_mark1 copy[1], copy[2];
  qs_add_a copy[2], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark1 copy[1], copy[2];
  qs_mark0 copy[1], copy[2];
  qs_add_a copy[2], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_unmark0 copy[1], copy[2];
}
qs_iqft12 pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
c[0] = measure pointer0[0];
c[1] = measure pointer0[1];
c[2] = measure pointer0[2];
c[3] = measure pointer0[3];
c[4] = measure pointer0[4];
c[5] = measure pointer0[5];
c[6] = measure pointer0[6];
c[7] = measure pointer0[7];
c[8] = measure pointer0[8];
c[9] = measure pointer0[9];
c[10] = measure pointer0[10];
c[11] = measure pointer0[11];
