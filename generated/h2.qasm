OPENQASM 3.0;
// qasmshadow program 26a885ef7ade7b4f (version 0.1.0)
// Shadow tomography: 1 effects on 3170 copies of a state, algorithm compact, layout read-once.
// Output: 9 bits, a group an effect. A group's outcome is its value, least significant bit first.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "stdgates.inc";

// Fourier transform of 5 signed bits, without swaps
gate qs_qft9 a0, a1, a2, a3, a4, a5, a6, a7, a8 {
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

// start a pointer of 9 qubits and width 8
gate qs_start a0, a1, a2, a3, a4, a5, a6, a7, a8 {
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
  qs_qft9 a0, a1, a2, a3, a4, a5, a6, a7, a8;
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

// go on to mark Z2 Z3 for pointer 0
gate qs_mark0_a a0, a1 {
  s a0;
  cx a1, a0;
  x a0;
}

// add 0.0176041 to a pointer if the first qubit is 1
gate qs_add_a a0, a1, a2, a3, a4, a5, a6, a7, a8, a9 {
  cp(-0.05530495688680652) a0, a1;
  cp(0.02765247844340326) a0, a2;
  cp(0.01382623922170163) a0, a3;
  cp(0.006913119610850815) a0, a4;
  cp(0.0034565598054254075) a0, a5;
  cp(0.0017282799027127037) a0, a6;
  cp(0.0008641399513563519) a0, a7;
  cp(0.00043206997567817593) a0, a8;
  cp(0.00021603498783908797) a0, a9;
}

// go on to mark Z1 Z3 for pointer 0
gate qs_mark0_b a0, a1 {
  cx a1, a0;
  x a0;
}

// add 0.0121715 to a pointer if the first qubit is 1
gate qs_add_b a0, a1, a2, a3, a4, a5, a6, a7, a8, a9 {
  cp(-0.03823794527305134) a0, a1;
  cp(0.01911897263652567) a0, a2;
  cp(0.009559486318262835) a0, a3;
  cp(0.004779743159131418) a0, a4;
  cp(0.002389871579565709) a0, a5;
  cp(0.0011949357897828544) a0, a6;
  cp(0.0005974678948914272) a0, a7;
  cp(0.0002987339474457136) a0, a8;
  cp(0.0001493669737228568) a0, a9;
}

// go on to mark X0 X1 Y2 Y3 for pointer 0
gate qs_mark0_c a0, a1 {
  h a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
}

// add -0.00228811 to a pointer if the first qubit is 1
gate qs_add_c a0, a1, a2, a3, a4, a5, a6, a7, a8, a9 {
  cp(0.007188313238913647) a0, a1;
  cp(-0.0035941566194568233) a0, a2;
  cp(-0.0017970783097284117) a0, a3;
  cp(-0.0008985391548642058) a0, a4;
  cp(-0.0004492695774321029) a0, a5;
  cp(-0.00022463478871605146) a0, a6;
  cp(-0.00011231739435802573) a0, a7;
  cp(-5.6158697179012865e-05) a0, a8;
  cp(-2.8079348589506432e-05) a0, a9;
}

// go on to mark X0 Y1 Y2 X3 for pointer 0
gate qs_mark0_d a0, a1 {
  s a1;
  cx a0, a1;
  x a1;
}

// add 0.00228811 to a pointer if the first qubit is 1
gate qs_add_d a0, a1, a2, a3, a4, a5, a6, a7, a8, a9 {
  cp(-0.007188313238913647) a0, a1;
  cp(0.0035941566194568233) a0, a2;
  cp(0.0017970783097284117) a0, a3;
  cp(0.0008985391548642058) a0, a4;
  cp(0.0004492695774321029) a0, a5;
  cp(0.00022463478871605146) a0, a6;
  cp(0.00011231739435802573) a0, a7;
  cp(5.6158697179012865e-05) a0, a8;
  cp(2.8079348589506432e-05) a0, a9;
}

// go on to mark Y0 X1 X2 Y3 for pointer 0
gate qs_mark0_e a0, a1 {
  h a0;
  rx(-1.5707963267948966) a0;
  cx a1, a0;
}

// go on to mark Y0 Y1 X2 X3 for pointer 0
gate qs_mark0_f a0, a1 {
  cx a1, a0;
  x a0;
}

// go on to mark Z3 for pointer 0
gate qs_mark0_g a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// add -0.0224949 to a pointer if the first qubit is 1
gate qs_add_e a0, a1, a2, a3, a4, a5, a6, a7, a8, a9 {
  cp(0.0706697812283123) a0, a1;
  cp(-0.03533489061415615) a0, a2;
  cp(-0.017667445307078075) a0, a3;
  cp(-0.008833722653539038) a0, a4;
  cp(-0.004416861326769519) a0, a5;
  cp(-0.0022084306633847594) a0, a6;
  cp(-0.0011042153316923797) a0, a7;
  cp(-0.0005521076658461898) a0, a8;
  cp(-0.0002760538329230949) a0, a9;
}

// go on to mark Z0 Z2 for pointer 0
gate qs_mark0_h a0 {
  ry(1.5707963267948966) a0;
}

// go on to mark Z2 for pointer 0
gate qs_mark0_i a0, a1 {
  cx a0, a1;
  x a1;
}

// go on to mark Z1 Z2 for pointer 0
gate qs_mark0_j a0, a1 {
  cx a0, a1;
  x a1;
}

// add 0.0167477 to a pointer if the first qubit is 1
gate qs_add_f a0, a1, a2, a3, a4, a5, a6, a7, a8, a9 {
  cp(-0.052614571750878636) a0, a1;
  cp(0.026307285875439318) a0, a2;
  cp(0.013153642937719659) a0, a3;
  cp(0.0065768214688598295) a0, a4;
  cp(0.0032884107344299147) a0, a5;
  cp(0.0016442053672149574) a0, a6;
  cp(0.0008221026836074787) a0, a7;
  cp(0.00041105134180373934) a0, a8;
  cp(0.00020552567090186967) a0, a9;
}

// go on to mark Z1 for pointer 0
gate qs_mark0_k a0, a1 {
  cx a0, a1;
  x a1;
}

// add 0.017286 to a pointer if the first qubit is 1
gate qs_add_g a0, a1, a2, a3, a4, a5, a6, a7, a8, a9 {
  cp(-0.05430552759148444) a0, a1;
  cp(0.02715276379574222) a0, a2;
  cp(0.01357638189787111) a0, a3;
  cp(0.006788190948935555) a0, a4;
  cp(0.0033940954744677773) a0, a5;
  cp(0.0016970477372338887) a0, a6;
  cp(0.0008485238686169443) a0, a7;
  cp(0.00042426193430847216) a0, a8;
  cp(0.00021213096715423608) a0, a9;
}

// go on to mark Z0 Z1 for pointer 0
gate qs_mark0_l a0, a1 {
  cx a0, a1;
  x a1;
}

// add 0.0170259 to a pointer if the first qubit is 1
gate qs_add_h a0, a1, a2, a3, a4, a5, a6, a7, a8, a9 {
  cp(-0.05348853681594018) a0, a1;
  cp(0.02674426840797009) a0, a2;
  cp(0.013372134203985045) a0, a3;
  cp(0.0066860671019925225) a0, a4;
  cp(0.0033430335509962612) a0, a5;
  cp(0.0016715167754981306) a0, a6;
  cp(0.0008357583877490653) a0, a7;
  cp(0.00041787919387453265) a0, a8;
  cp(0.00020893959693726633) a0, a9;
}

// go on to mark Z0 for pointer 0
gate qs_mark0_m a0, a1 {
  cx a0, a1;
  x a1;
}

// go on to mark X0 Y1 Y2 X3 for pointer 0
gate qs_mark0_n a0 {
  h a0;
}

// go on to mark Z0 Z3 for pointer 0
gate qs_mark0_o a0, a1 {
  cx a0, a1;
  x a1;
}

// go on to mark Y0 Y1 X2 X3 for pointer 0
gate qs_mark0_p a0, a1 {
  cx a1, a0;
  x a0;
}

// go on to mark Y0 X1 X2 Y3 for pointer 0
gate qs_mark0_q a0, a1 {
  cx a1, a0;
  x a0;
}

// go on to mark X0 X1 Y2 Y3 for pointer 0
gate qs_mark0_r a0, a1 {
  cx a0, a1;
  x a1;
}

// inverse Fourier transform
gate qs_iqft9 a0, a1, a2, a3, a4, a5, a6, a7, a8 {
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
}

qubit[9] pointer0;  // the pointer of effect 0
qubit[4] copy;  // one copy of the state at a time
bit[9] c;

qs_start pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
for int i in [0:3169] {
  reset copy[0];
  reset copy[1];
  reset copy[2];
  reset copy[3];
  qs_prepare copy[0], copy[1], copy[2], copy[3];
  qs_mark0_a copy[2], copy[3];
  qs_add_a copy[2], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_b copy[1], copy[3];
  qs_add_b copy[1], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_c copy[0], copy[3];
  qs_add_c copy[3], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_d copy[1], copy[3];
  qs_add_d copy[3], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_e copy[0], copy[2];
  qs_add_d copy[0], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_f copy[0], copy[1];
  qs_add_c copy[0], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_g copy[0], copy[3];
  qs_add_e copy[3], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_h copy[0];
  qs_add_b copy[0], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_i copy[2], copy[3];
  qs_add_e copy[3], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_j copy[1], copy[2];
  qs_add_f copy[2], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_k copy[2], copy[3];
  qs_add_g copy[3], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_l copy[0], copy[2];
  qs_add_h copy[2], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_m copy[2], copy[3];
  qs_add_g copy[3], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_n copy[3];
  qs_add_d copy[3], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_o copy[1], copy[2];
  qs_add_f copy[2], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_p copy[0], copy[3];
  qs_add_c copy[0], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_q copy[0], copy[1];
  qs_add_d copy[0], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
  qs_mark0_r copy[1], copy[3];
  qs_add_c copy[3], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
}
qs_iqft9 pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7], pointer0[8];
c[0] = measure pointer0[0];
c[1] = measure pointer0[1];
c[2] = measure pointer0[2];
c[3] = measure pointer0[3];
c[4] = measure pointer0[4];
c[5] = measure pointer0[5];
c[6] = measure pointer0[6];
c[7] = measure pointer0[7];
c[8] = measure pointer0[8];
