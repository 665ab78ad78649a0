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

// go on to mark X1 X2 for pointer 0
gate qs_mark0_a a0, a1 {
  h a0;
  h a1;
  s a1;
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

// go on to mark Y1 Y2 for pointer 0
gate qs_mark0_b a0 {
  rx(1.5707963267948966) a0;
}

// go on to mark Z1 Z2 for pointer 0
gate qs_mark0_c a0, a1 {
  cx a0, a1;
}

// go on to mark X3 X4 for pointer 0
gate qs_mark0_d a0, a1 {
  h a0;
  h a1;
  s a1;
  cx a0, a1;
  x a1;
}

// go on to mark Y3 Y4 for pointer 0
gate qs_mark0_e a0 {
  rx(1.5707963267948966) a0;
}

// go on to mark Z3 Z4 for pointer 0
gate qs_mark0_f a0, a1 {
  cx a0, a1;
}

// go on to mark X5 X6 for pointer 0
gate qs_mark0_g a0, a1 {
  h a0;
  h a1;
  s a1;
  cx a0, a1;
  x a1;
}

// go on to mark Y5 Y6 for pointer 0
gate qs_mark0_h a0 {
  rx(1.5707963267948966) a0;
}

// go on to mark Z5 Z6 for pointer 0
gate qs_mark0_i a0, a1 {
  cx a0, a1;
}

// go on to mark X7 X8 for pointer 0
gate qs_mark0_j a0, a1 {
  h a0;
  h a1;
  s a1;
  cx a0, a1;
  x a1;
}

// go on to mark Y7 Y8 for pointer 0
gate qs_mark0_k a0 {
  rx(1.5707963267948966) a0;
}

// go on to mark Z7 Z8 for pointer 0
gate qs_mark0_l a0, a1 {
  cx a0, a1;
}

// go on to mark X9 X10 for pointer 0
gate qs_mark0_m a0, a1 {
  h a0;
  h a1;
  s a1;
  cx a0, a1;
  x a1;
}

// go on to mark Y9 Y10 for pointer 0
gate qs_mark0_n a0 {
  rx(1.5707963267948966) a0;
}

// go on to mark Z9 Z10 for pointer 0
gate qs_mark0_o a0, a1 {
  cx a0, a1;
}

// go on to mark X11 X12 for pointer 0
gate qs_mark0_p a0, a1 {
  h a0;
  h a1;
  s a1;
  cx a0, a1;
  x a1;
}

// go on to mark Y11 Y12 for pointer 0
gate qs_mark0_q a0 {
  rx(1.5707963267948966) a0;
}

// go on to mark Z11 Z12 for pointer 0
gate qs_mark0_r a0, a1 {
  cx a0, a1;
}

// go on to mark X13 X14 for pointer 0
gate qs_mark0_s a0, a1 {
  h a0;
  h a1;
  s a1;
  cx a0, a1;
  x a1;
}

// go on to mark Y13 Y14 for pointer 0
gate qs_mark0_t a0 {
  rx(1.5707963267948966) a0;
}

// go on to mark Z13 Z14 for pointer 0
gate qs_mark0_u a0, a1 {
  cx a0, a1;
}

// go on to mark X15 X16 for pointer 0
gate qs_mark0_v a0, a1 {
  h a0;
  h a1;
  s a1;
  cx a0, a1;
  x a1;
}

// go on to mark Y15 Y16 for pointer 0
gate qs_mark0_w a0 {
  rx(1.5707963267948966) a0;
}

// go on to mark Z15 Z16 for pointer 0
gate qs_mark0_x a0, a1 {
  cx a0, a1;
}

// go on to mark X17 X18 for pointer 0
gate qs_mark0_y a0, a1 {
  h a0;
  h a1;
  s a1;
  cx a0, a1;
  x a1;
}

// go on to mark Y17 Y18 for pointer 0
gate qs_mark0_z a0 {
  rx(1.5707963267948966) a0;
}

// go on to mark Z17 Z18 for pointer 0
gate qs_mark0_aa a0, a1 {
  cx a0, a1;
}

// go on to mark Z0 Z1 for pointer 0
gate qs_mark0_ab a0, a1 {
  h a1;
  cx a1, a0;
  x a0;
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

// go on to mark X0 X1 for pointer 0
gate qs_mark0_ac a0, a1 {
  h a1;
  h a0;
  rx(-1.5707963267948966) a0;
  cx a1, a0;
  x a0;
}

// go on to mark Y0 Y1 for pointer 0
gate qs_mark0_ad a0, a1 {
  cx a0, a1;
}

// go on to mark Z2 Z3 for pointer 0
gate qs_mark0_ae a0, a1 {
  h a1;
  h a0;
  s a0;
  cx a1, a0;
}

// go on to mark X2 X3 for pointer 0
gate qs_mark0_af a0, a1 {
  h a1;
  h a0;
  rx(-1.5707963267948966) a0;
  cx a1, a0;
}

// go on to mark Y2 Y3 for pointer 0
gate qs_mark0_ag a0, a1 {
  cx a0, a1;
}

// go on to mark Z4 Z5 for pointer 0
gate qs_mark0_ah a0, a1 {
  h a1;
  h a0;
  s a0;
  cx a1, a0;
}

// go on to mark X4 X5 for pointer 0
gate qs_mark0_ai a0, a1 {
  h a1;
  h a0;
  rx(-1.5707963267948966) a0;
  cx a1, a0;
}

// go on to mark Y4 Y5 for pointer 0
gate qs_mark0_aj a0, a1 {
  cx a0, a1;
}

// go on to mark Z6 Z7 for pointer 0
gate qs_mark0_ak a0, a1 {
  h a1;
  h a0;
  s a0;
  cx a1, a0;
}

// go on to mark X6 X7 for pointer 0
gate qs_mark0_al a0, a1 {
  h a1;
  h a0;
  rx(-1.5707963267948966) a0;
  cx a1, a0;
}

// go on to mark Y6 Y7 for pointer 0
gate qs_mark0_am a0, a1 {
  cx a0, a1;
}

// go on to mark Z8 Z9 for pointer 0
gate qs_mark0_an a0, a1 {
  h a1;
  h a0;
  s a0;
  cx a1, a0;
}

// go on to mark X8 X9 for pointer 0
gate qs_mark0_ao a0, a1 {
  h a1;
  h a0;
  rx(-1.5707963267948966) a0;
  cx a1, a0;
}

// go on to mark Y8 Y9 for pointer 0
gate qs_mark0_ap a0, a1 {
  cx a0, a1;
}

// go on to mark Z10 Z11 for pointer 0
gate qs_mark0_aq a0, a1 {
  h a1;
  h a0;
  s a0;
  cx a1, a0;
}

// go on to mark X10 X11 for pointer 0
gate qs_mark0_ar a0, a1 {
  h a1;
  h a0;
  rx(-1.5707963267948966) a0;
  cx a1, a0;
}

// go on to mark Y10 Y11 for pointer 0
gate qs_mark0_as a0, a1 {
  cx a0, a1;
}

// go on to mark Z12 Z13 for pointer 0
gate qs_mark0_at a0, a1 {
  h a1;
  h a0;
  s a0;
  cx a1, a0;
}

// go on to mark X12 X13 for pointer 0
gate qs_mark0_au a0, a1 {
  h a1;
  h a0;
  rx(-1.5707963267948966) a0;
  cx a1, a0;
}

// go on to mark Y12 Y13 for pointer 0
gate qs_mark0_av a0, a1 {
  cx a0, a1;
}

// go on to mark Z14 Z15 for pointer 0
gate qs_mark0_aw a0, a1 {
  h a1;
  h a0;
  cx a1, a0;
}

// go on to mark Y14 Y15 for pointer 0
gate qs_mark0_ax a0, a1 {
  h a1;
  h a0;
  cx a1, a0;
}

// go on to mark X14 X15 for pointer 0
gate qs_mark0_ay a0, a1 {
  cx a0, a1;
}

// go on to mark Z16 Z17 for pointer 0
gate qs_mark0_az a0, a1 {
  h a1;
  h a0;
  s a0;
  cx a1, a0;
}

// go on to mark X16 X17 for pointer 0
gate qs_mark0_ba a0, a1 {
  h a1;
  h a0;
  rx(-1.5707963267948966) a0;
  cx a1, a0;
}

// go on to mark Y16 Y17 for pointer 0
gate qs_mark0_bb a0, a1 {
  cx a0, a1;
}

// go on to mark X18 X19 for pointer 0
gate qs_mark0_bc a0, a1 {
  h a1;
  h a0;
  rx(-1.5707963267948966) a0;
  cx a1, a0;
}

// go on to mark Y18 Y19 for pointer 0
gate qs_mark0_bd a0 {
  rx(1.5707963267948966) a0;
}

// go on to mark Z18 Z19 for pointer 0
gate qs_mark0_be a0, a1 {
  s a1;
  cx a0, a1;
}

// go on to mark Z17 Z18 for pointer 0
gate qs_mark0_bf a0, a1 {
  h a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
}

// go on to mark Y17 Y18 for pointer 0
gate qs_mark0_bg a0, a1, a2 {
  rx(1.5707963267948966) a0;
  h a1;
  cx a0, a1;
  h a2;
  cx a1, a2;
}

// go on to mark X17 X18 for pointer 0
gate qs_mark0_bh a0, a1 {
  cx a0, a1;
}

// go on to mark Z15 Z16 for pointer 0
gate qs_mark0_bi a0, a1 {
  h a0;
  h a1;
  rx(-1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// go on to mark Y15 Y16 for pointer 0
gate qs_mark0_bj a0, a1 {
  rx(1.5707963267948966) a0;
  h a1;
  rx(-1.5707963267948966) a1;
  cx a0, a1;
}

// go on to mark X15 X16 for pointer 0
gate qs_mark0_bk a0, a1 {
  cx a0, a1;
}

// go on to mark Z13 Z14 for pointer 0
gate qs_mark0_bl a0, a1 {
  h a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// go on to mark Y13 Y14 for pointer 0
gate qs_mark0_bm a0, a1 {
  rx(1.5707963267948966) a0;
  h a1;
  cx a0, a1;
}

// go on to mark X13 X14 for pointer 0
gate qs_mark0_bn a0, a1 {
  cx a0, a1;
}

// go on to mark Z11 Z12 for pointer 0
gate qs_mark0_bo a0, a1 {
  h a0;
  h a1;
  rx(-1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// go on to mark Y11 Y12 for pointer 0
gate qs_mark0_bp a0, a1 {
  rx(1.5707963267948966) a0;
  h a1;
  cx a0, a1;
}

// go on to mark X11 X12 for pointer 0
gate qs_mark0_bq a0, a1 {
  cx a0, a1;
}

// go on to mark Z9 Z10 for pointer 0
gate qs_mark0_br a0, a1 {
  h a0;
  h a1;
  rx(-1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// go on to mark Y9 Y10 for pointer 0
gate qs_mark0_bs a0, a1 {
  rx(1.5707963267948966) a0;
  h a1;
  cx a0, a1;
}

// go on to mark X9 X10 for pointer 0
gate qs_mark0_bt a0, a1 {
  cx a0, a1;
}

// go on to mark Z7 Z8 for pointer 0
gate qs_mark0_bu a0, a1 {
  h a0;
  h a1;
  rx(-1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// go on to mark Y7 Y8 for pointer 0
gate qs_mark0_bv a0, a1 {
  rx(1.5707963267948966) a0;
  h a1;
  cx a0, a1;
}

// go on to mark X7 X8 for pointer 0
gate qs_mark0_bw a0, a1 {
  cx a0, a1;
}

// go on to mark Z5 Z6 for pointer 0
gate qs_mark0_bx a0, a1 {
  h a0;
  h a1;
  rx(-1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// go on to mark Y5 Y6 for pointer 0
gate qs_mark0_by a0, a1 {
  rx(1.5707963267948966) a0;
  h a1;
  cx a0, a1;
}

// go on to mark X5 X6 for pointer 0
gate qs_mark0_bz a0, a1 {
  cx a0, a1;
}

// go on to mark Z3 Z4 for pointer 0
gate qs_mark0_ca a0, a1 {
  h a0;
  h a1;
  rx(-1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// go on to mark Y3 Y4 for pointer 0
gate qs_mark0_cb a0, a1 {
  rx(1.5707963267948966) a0;
  h a1;
  cx a0, a1;
}

// go on to mark X3 X4 for pointer 0
gate qs_mark0_cc a0, a1 {
  cx a0, a1;
}

// go on to mark Z1 Z2 for pointer 0
gate qs_mark0_cd a0, a1 {
  rx(1.5707963267948966) a1;
  h a0;
  cx a1, a0;
  x a0;
}

// go on to mark Y1 Y2 for pointer 0
gate qs_mark0_ce a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
}

// go on to mark X1 X2 for pointer 0
gate qs_mark0_cf a0, a1 {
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
  qs_mark0_a copy[1], copy[2];
  qs_add_a copy[2], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_b copy[1];
  qs_add_a copy[1], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_c copy[1], copy[2];
  qs_add_a copy[2], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_d copy[3], copy[4];
  qs_add_a copy[4], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_e copy[3];
  qs_add_a copy[3], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_f copy[3], copy[4];
  qs_add_a copy[4], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_g copy[5], copy[6];
  qs_add_a copy[6], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_h copy[5];
  qs_add_a copy[5], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_i copy[5], copy[6];
  qs_add_a copy[6], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_j copy[7], copy[8];
  qs_add_a copy[8], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_k copy[7];
  qs_add_a copy[7], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_l copy[7], copy[8];
  qs_add_a copy[8], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_m copy[9], copy[10];
  qs_add_a copy[10], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_n copy[9];
  qs_add_a copy[9], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_o copy[9], copy[10];
  qs_add_a copy[10], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_p copy[11], copy[12];
  qs_add_a copy[12], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_q copy[11];
  qs_add_a copy[11], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_r copy[11], copy[12];
  qs_add_a copy[12], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_s copy[13], copy[14];
  qs_add_a copy[14], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_t copy[13];
  qs_add_a copy[13], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_u copy[13], copy[14];
  qs_add_a copy[14], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_v copy[15], copy[16];
  qs_add_a copy[16], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_w copy[15];
  qs_add_a copy[15], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_x copy[15], copy[16];
  qs_add_a copy[16], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_y copy[17], copy[18];
  qs_add_a copy[18], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_z copy[17];
  qs_add_a copy[17], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_aa copy[17], copy[18];
  qs_add_a copy[18], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_ab copy[0], copy[1];
  qs_add_b copy[0], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_ac copy[1], copy[2];
  qs_add_b copy[1], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_ad copy[0], copy[1];
  qs_add_b copy[1], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_ae copy[2], copy[3];
  qs_add_b copy[2], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_af copy[3], copy[4];
  qs_add_b copy[3], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_ag copy[2], copy[3];
  qs_add_b copy[3], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_ah copy[4], copy[5];
  qs_add_b copy[4], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_ai copy[5], copy[6];
  qs_add_b copy[5], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_aj copy[4], copy[5];
  qs_add_b copy[5], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_ak copy[6], copy[7];
  qs_add_b copy[6], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_al copy[7], copy[8];
  qs_add_b copy[7], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_am copy[6], copy[7];
  qs_add_b copy[7], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_an copy[8], copy[9];
  qs_add_b copy[8], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_ao copy[9], copy[10];
  qs_add_b copy[9], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_ap copy[8], copy[9];
  qs_add_b copy[9], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_aq copy[10], copy[11];
  qs_add_b copy[10], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_ar copy[11], copy[12];
  qs_add_b copy[11], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_as copy[10], copy[11];
  qs_add_b copy[11], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_at copy[12], copy[13];
  qs_add_b copy[12], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_au copy[13], copy[14];
  qs_add_b copy[13], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_av copy[12], copy[13];
  qs_add_b copy[13], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_aw copy[14], copy[15];
  qs_add_b copy[14], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_ax copy[15], copy[16];
  qs_add_b copy[15], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_ay copy[14], copy[15];
  qs_add_b copy[15], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_az copy[16], copy[17];
  qs_add_b copy[16], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_ba copy[17], copy[18];
  qs_add_b copy[17], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bb copy[16], copy[17];
  qs_add_b copy[17], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bc copy[18], copy[19];
  qs_add_b copy[18], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bd copy[19];
  qs_add_b copy[19], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_be copy[18], copy[19];
  qs_add_b copy[19], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bf copy[17], copy[18];
  qs_add_a copy[18], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bg copy[16], copy[17], copy[19];
  qs_add_a copy[19], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bh copy[18], copy[19];
  qs_add_a copy[19], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bi copy[15], copy[16];
  qs_add_a copy[16], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bj copy[14], copy[15];
  qs_add_a copy[15], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bk copy[15], copy[16];
  qs_add_a copy[16], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bl copy[13], copy[14];
  qs_add_a copy[14], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bm copy[12], copy[13];
  qs_add_a copy[13], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bn copy[13], copy[14];
  qs_add_a copy[14], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bo copy[11], copy[12];
  qs_add_a copy[12], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bp copy[10], copy[11];
  qs_add_a copy[11], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bq copy[11], copy[12];
  qs_add_a copy[12], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_br copy[9], copy[10];
  qs_add_a copy[10], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bs copy[8], copy[9];
  qs_add_a copy[9], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bt copy[9], copy[10];
  qs_add_a copy[10], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bu copy[7], copy[8];
  qs_add_a copy[8], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bv copy[6], copy[7];
  qs_add_a copy[7], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bw copy[7], copy[8];
  qs_add_a copy[8], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bx copy[5], copy[6];
  qs_add_a copy[6], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_by copy[4], copy[5];
  qs_add_a copy[5], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_bz copy[5], copy[6];
  qs_add_a copy[6], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_ca copy[3], copy[4];
  qs_add_a copy[4], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_cb copy[2], copy[3];
  qs_add_a copy[3], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_cc copy[3], copy[4];
  qs_add_a copy[4], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_cd copy[1], copy[2];
  qs_add_a copy[1], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_ce copy[0], copy[2];
  qs_add_a copy[2], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
  qs_mark0_cf copy[1], copy[2];
  qs_add_a copy[2], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8], pointer0[9], pointer0[10], pointer0[11];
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
