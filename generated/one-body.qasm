OPENQASM 3.0;
// qasmshadow program 61442b1ed28bd477 (version 0.1.0)
// Shadow tomography: 28 effects on 1110 copies of a state, algorithm compact, layout read-once.
// Output: 196 bits, a group an effect. A group's outcome is its value, least significant bit first.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "stdgates.inc";

// Fourier transform of 6 signed bits, without swaps
gate qs_qft7_a a0, a1, a2, a3, a4, a5, a6 {
  h a6;
  cp(0.04908738521234052) a0, a6;
  cp(0.09817477042468103) a1, a6;
  cp(0.19634954084936207) a2, a6;
  cp(0.39269908169872414) a3, a6;
  cp(0.7853981633974483) a4, a6;
  cp(-1.5707963267948966) a5, a6;
  h a5;
  cp(0.09817477042468103) a0, a5;
  cp(0.19634954084936207) a1, a5;
  cp(0.39269908169872414) a2, a5;
  cp(0.7853981633974483) a3, a5;
  cp(1.5707963267948966) a4, a5;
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

// start a pointer of 7 qubits and width 25
gate qs_start_a a0, a1, a2, a3, a4, a5, a6 {
  ry(1.4117418784293496) a5;
  ry(1.5708042832996998) a4;
  cx a5, a4;
  ry(-1.5707830673896048) a4;
  cx a5, a4;
  ry(1.5807762328814476) a3;
  cx a4, a3;
  ry(0.036711428811072144) a3;
  cx a5, a3;
  ry(0.009979888414614058) a3;
  cx a4, a3;
  ry(-1.534084876651073) a3;
  cx a5, a3;
  ry(1.5947957350812756) a2;
  cx a3, a2;
  ry(0.15462501481485258) a2;
  cx a4, a2;
  ry(0.01865581322141391) a2;
  cx a3, a2;
  ry(0.1822824590007612) a2;
  cx a5, a2;
  ry(0.023795368350327556) a2;
  cx a3, a2;
  ry(0.15399790222913617) a2;
  cx a4, a2;
  ry(0.0188598531574653) a2;
  cx a3, a2;
  ry(-1.387886755208419) a2;
  cx a5, a2;
  ry(1.3989605278143165) a1;
  cx a2, a1;
  ry(-0.09818578153547733) a1;
  cx a3, a1;
  ry(-0.19524055148117483) a1;
  cx a2, a1;
  ry(-0.005389517904153249) a1;
  cx a4, a1;
  ry(-0.18901185790302028) a1;
  cx a2, a1;
  ry(-0.16553649568546103) a1;
  cx a3, a1;
  ry(-0.1930542286454231) a1;
  cx a2, a1;
  ry(0.12055191393724374) a1;
  cx a5, a1;
  ry(0.2173598599663582) a1;
  cx a2, a1;
  ry(0.2809429442581734) a1;
  cx a3, a1;
  ry(0.1959100360019052) a1;
  cx a2, a1;
  ry(0.36647992672080226) a1;
  cx a4, a1;
  ry(0.20719064654748948) a1;
  cx a2, a1;
  ry(0.24073294191833652) a1;
  cx a3, a1;
  ry(0.20119334726894514) a1;
  cx a2, a1;
  ry(-1.03671569408516) a1;
  cx a5, a1;
  ry(1.3011220413764684) a0;
  cx a1, a0;
  ry(-0.049711829519972155) a0;
  cx a2, a0;
  ry(0.09937368687190375) a0;
  cx a1, a0;
  ry(-0.0023968775759049613) a0;
  cx a3, a0;
  ry(-0.099218126572495) a0;
  cx a1, a0;
  ry(0.09733813029389554) a0;
  cx a2, a0;
  ry(-0.09932161170812079) a0;
  cx a1, a0;
  ry(-0.0929599668686617) a0;
  cx a4, a0;
  ry(-0.2978683545478164) a0;
  cx a1, a0;
  ry(-0.10610023135473864) a0;
  cx a2, a0;
  ry(0.09937295692361718) a0;
  cx a1, a0;
  ry(-0.11517150635947691) a0;
  cx a3, a0;
  ry(-0.09918084963352206) a0;
  cx a1, a0;
  ry(0.09741602012749995) a0;
  cx a2, a0;
  ry(-0.09930633338332778) a0;
  cx a1, a0;
  ry(0.1324056844708952) a0;
  cx a5, a0;
  ry(0.3047045445675546) a0;
  cx a1, a0;
  ry(0.11980349316854) a0;
  cx a2, a0;
  ry(-0.09949914586205827) a0;
  cx a1, a0;
  ry(0.1428314737169947) a0;
  cx a3, a0;
  ry(0.09870943634275771) a0;
  cx a1, a0;
  ry(-0.09835632236144005) a0;
  cx a2, a0;
  ry(0.0990680531792684) a0;
  cx a1, a0;
  ry(0.3758705803227495) a0;
  cx a4, a0;
  ry(0.30085072706908567) a0;
  cx a1, a0;
  ry(0.11208419416218571) a0;
  cx a2, a0;
  ry(-0.09945262553443257) a0;
  cx a1, a0;
  ry(0.12729989055305993) a0;
  cx a3, a0;
  ry(0.10059000264323703) a0;
  cx a1, a0;
  ry(-0.09458927542260097) a0;
  cx a2, a0;
  ry(0.1000024169212948) a0;
  cx a1, a0;
  ry(-0.7241246109259526) a0;
  cx a5, a0;
  qs_qft7_a a0, a1, a2, a3, a4, a5, a6;
}

// start a pointer of 7 qubits and width 20
gate qs_start_b a0, a1, a2, a3, a4, a5, a6 {
  ry(1.3931150563060541) a5;
  ry(1.5707966451859403) a4;
  cx a5, a4;
  ry(-1.5707959141781358) a4;
  cx a5, a4;
  ry(1.5770568401274354) a3;
  cx a4, a3;
  ry(0.018043772274711285) a3;
  cx a5, a3;
  ry(0.006260513332538815) a3;
  cx a4, a3;
  ry(-1.5527525545201852) a3;
  cx a5, a3;
  ry(1.2014771875917214) a2;
  cx a3, a2;
  ry(-0.25996377899346657) a2;
  cx a4, a2;
  ry(-0.37196408395243796) a2;
  cx a3, a2;
  ry(-0.24964572851979466) a2;
  cx a5, a2;
  ry(0.4160735850260772) a2;
  cx a3, a2;
  ry(0.525428945235786) a2;
  cx a4, a2;
  ry(0.41343951861320605) a2;
  cx a3, a2;
  ry(-1.0350384527490473) a2;
  cx a5, a2;
  ry(1.0063032649588446) a1;
  cx a2, a1;
  ry(-0.09862103598208707) a1;
  cx a3, a1;
  ry(0.1983821016720298) a1;
  cx a2, a1;
  ry(-0.010092310606373153) a1;
  cx a4, a1;
  ry(-0.18433221706520259) a1;
  cx a2, a1;
  ry(0.24668269851535368) a1;
  cx a3, a1;
  ry(-0.19115181474704582) a1;
  cx a2, a1;
  ry(-0.3196325879298945) a1;
  cx a5, a1;
  ry(0.6124894106273138) a1;
  cx a2, a1;
  ry(0.2909446410744151) a1;
  cx a3, a1;
  ry(-0.19543175265950102) a1;
  cx a2, a1;
  ry(0.379473366450129) a1;
  cx a4, a1;
  ry(0.20948163726632818) a1;
  cx a2, a1;
  ry(-0.14288297854114845) a1;
  cx a3, a1;
  ry(0.202662039584485) a1;
  cx a2, a1;
  ry(-0.7091982649863966) a1;
  cx a5, a1;
  ry(1.0059103749691185) a0;
  cx a1, a0;
  ry(0.048344387638912294) a0;
  cx a2, a0;
  ry(7.618961847595009e-05) a0;
  cx a1, a0;
  ry(-0.09684115621248311) a0;
  cx a3, a0;
  ry(0.1994513233400531) a0;
  cx a1, a0;
  ry(0.00620135860871099) a0;
  cx a2, a0;
  ry(-7.313760251049725e-06) a0;
  cx a1, a0;
  ry(-0.012388700105073022) a0;
  cx a4, a0;
  ry(-0.1972470282267812) a0;
  cx a1, a0;
  ry(-0.0017698727887825675) a0;
  cx a2, a0;
  ry(-0.00025702987341173246) a0;
  cx a1, a0;
  ry(0.19035356781014243) a0;
  cx a3, a0;
  ry(-0.19861541129468874) a0;
  cx a1, a0;
  ry(-0.004519060434765023) a0;
  cx a2, a0;
  ry(0.0004146366901336823) a0;
  cx a1, a0;
  ry(-0.17809351175458088) a0;
  cx a5, a0;
  ry(0.6063177578168725) a0;
  cx a1, a0;
  ry(0.03456415378895912) a0;
  cx a2, a0;
  ry(-0.0002567523889213403) a0;
  cx a1, a0;
  ry(0.26301970138070313) a0;
  cx a3, a0;
  ry(-0.200141293812193) a0;
  cx a1, a0;
  ry(-0.0075788752412421865) a0;
  cx a2, a0;
  ry(-0.0003402557676483401) a0;
  cx a1, a0;
  ry(0.3474721574881132) a0;
  cx a4, a0;
  ry(0.2023455889254649) a0;
  cx a1, a0;
  ry(0.01201036106117061) a0;
  cx a2, a0;
  ry(7.591213398555792e-05) a0;
  cx a1, a0;
  ry(-0.1695072897830438) a0;
  cx a3, a0;
  ry(0.20097720585755735) a0;
  cx a1, a0;
  ry(0.009261173415188154) a0;
  cx a2, a0;
  ry(0.0007475786975309692) a0;
  cx a1, a0;
  ry(-0.5379543693477672) a0;
  cx a5, a0;
  qs_qft7_a a0, a1, a2, a3, a4, a5, a6;
}

// Fourier transform of 5 signed bits, without swaps
gate qs_qft7_b a0, a1, a2, a3, a4, a5, a6 {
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

// start a pointer of 7 qubits and width 15
gate qs_start_c a0, a1, a2, a3, a4, a5, a6 {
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
  qs_qft7_b a0, a1, a2, a3, a4, a5, a6;
}

// start a pointer of 7 qubits and width 11
gate qs_start_d a0, a1, a2, a3, a4, a5, a6 {
  ry(1.3320269638516673) a4;
  ry(1.5719028742270527) a3;
  cx a4, a3;
  ry(-1.569171950642318) a3;
  cx a4, a3;
  ry(1.6092582670272306) a2;
  cx a3, a2;
  ry(0.12725666274942754) a2;
  cx a4, a2;
  ry(0.03846194023233401) a2;
  cx a3, a2;
  ry(-1.4435396640454692) a2;
  cx a4, a2;
  ry(1.2273167669621552) a1;
  cx a2, a1;
  ry(-0.20519741805959238) a1;
  cx a3, a1;
  ry(-0.3741871261864118) a1;
  cx a2, a1;
  ry(-0.0944341806454376) a1;
  cx a4, a1;
  ry(0.43700268901745576) a1;
  cx a2, a1;
  ry(0.5709753532583991) a1;
  cx a3, a1;
  ry(0.4161269517582876) a1;
  cx a2, a1;
  ry(-0.8706069519634291) a1;
  cx a4, a1;
  ry(1.228542465981067) a0;
  cx a1, a0;
  ry(0.10100330524607298) a0;
  cx a2, a0;
  ry(0.00046490584869022383) a0;
  cx a1, a0;
  ry(-0.2029420190882761) a0;
  cx a3, a0;
  ry(-0.40123635374754896) a0;
  cx a1, a0;
  ry(-0.01691628320604833) a0;
  cx a2, a0;
  ry(0.0007529661974304477) a0;
  cx a1, a0;
  ry(0.032278280774530155) a0;
  cx a4, a0;
  ry(0.4183039224115394) a0;
  cx a1, a0;
  ry(0.05139871161340386) a0;
  cx a2, a0;
  ry(-0.001663834612600756) a0;
  cx a1, a0;
  ry(0.5101399109657145) a0;
  cx a3, a0;
  ry(0.4090021898219788) a0;
  cx a1, a0;
  ry(0.0326883104266208) a0;
  cx a2, a0;
  ry(0.0028817066587214293) a0;
  cx a1, a0;
  ry(-0.6808036492794605) a0;
  cx a4, a0;
  qs_qft7_b a0, a1, a2, a3, a4, a5, a6;
}

// Fourier transform of 4 signed bits, without swaps
gate qs_qft7_c a0, a1, a2, a3, a4, a5, a6 {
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

// start a pointer of 7 qubits and width 7
gate qs_start_e a0, a1, a2, a3, a4, a5, a6 {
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
  qs_qft7_c a0, a1, a2, a3, a4, a5, a6;
}

// prepare one copy of the state
gate qs_prepare a0, a1, a2, a3 {
  x a0;
  x a1;
  cx a2, a1;
  rx(1.5707963267948966) a2;
  crz(1.8) a1, a2;
  rx(-1.5707963267948966) a2;
  cx a2, a1;
  rz(0.5) a2;
  cx a1, a0;
  rx(1.5707963267948966) a1;
  crz(1.2) a0, a1;
  rx(-1.5707963267948966) a1;
  cx a1, a0;
  rz(1.1) a1;
  cx a3, a2;
  rx(1.5707963267948966) a3;
  crz(0.8) a2, a3;
  rx(-1.5707963267948966) a3;
  cx a3, a2;
  rz(-0.7) a3;
}

// mark effect 0: Z0
gate qs_mark0 a0 {
  x a0;
}

// add 0.0861 to a pointer if the first qubit is 1
gate qs_add_a a0, a1, a2, a3, a4, a5, a6, a7 {
  cp(-0.27049112747408116) a0, a1;
  cp(0.13524556373704058) a0, a2;
  cp(0.06762278186852029) a0, a3;
  cp(0.033811390934260145) a0, a4;
  cp(0.016905695467130073) a0, a5;
  cp(0.008452847733565036) a0, a6;
  cp(0.004226423866782518) a0, a7;
}

// undo the marker of effect 0
gate qs_unmark0 a0 {
  x a0;
}

// mark effect 1: X0 X1
gate qs_mark1 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// add 0.0919 to a pointer if the first qubit is 1
gate qs_add_b a0, a1, a2, a3, a4, a5, a6, a7 {
  cp(-0.288712364864902) a0, a1;
  cp(0.144356182432451) a0, a2;
  cp(0.0721780912162255) a0, a3;
  cp(0.03608904560811275) a0, a4;
  cp(0.018044522804056374) a0, a5;
  cp(0.009022261402028187) a0, a6;
  cp(0.0045111307010140935) a0, a7;
}

// undo the marker of effect 1
gate qs_unmark1 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 2: Y0 Y1
gate qs_mark2 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 2
gate qs_unmark2 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 3: X0 Y1
gate qs_mark3 a0, a1 {
  h a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// add 0.0917 to a pointer if the first qubit is 1
gate qs_add_c a0, a1, a2, a3, a4, a5, a6, a7 {
  cp(-0.28808404633418405) a0, a1;
  cp(0.14404202316709203) a0, a2;
  cp(0.07202101158354601) a0, a3;
  cp(0.036010505791773006) a0, a4;
  cp(0.018005252895886503) a0, a5;
  cp(0.009002626447943252) a0, a6;
  cp(0.004501313223971626) a0, a7;
}

// undo the marker of effect 3
gate qs_unmark3 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  h a0;
}

// mark effect 4: Y0 X1
gate qs_mark4 a0, a1 {
  rx(1.5707963267948966) a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 4
gate qs_unmark4 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 5: X0 Z1 X2
gate qs_mark5 a0, a1, a2 {
  h a0;
  h a2;
  cx a0, a1;
  cx a1, a2;
  x a2;
}

// add 0.0841 to a pointer if the first qubit is 1
gate qs_add_d a0, a1, a2, a3, a4, a5, a6, a7 {
  cp(-0.2642079421669016) a0, a1;
  cp(0.1321039710834508) a0, a2;
  cp(0.0660519855417254) a0, a3;
  cp(0.0330259927708627) a0, a4;
  cp(0.01651299638543135) a0, a5;
  cp(0.008256498192715674) a0, a6;
  cp(0.004128249096357837) a0, a7;
}

// undo the marker of effect 5
gate qs_unmark5 a0, a1, a2 {
  x a2;
  cx a1, a2;
  cx a0, a1;
  h a2;
  h a0;
}

// mark effect 6: Y0 Z1 Y2
gate qs_mark6 a0, a1, a2 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a2;
  cx a0, a1;
  cx a1, a2;
  x a2;
}

// undo the marker of effect 6
gate qs_unmark6 a0, a1, a2 {
  x a2;
  cx a1, a2;
  cx a0, a1;
  rx(-1.5707963267948966) a2;
  rx(-1.5707963267948966) a0;
}

// mark effect 7: X0 Z1 Y2
gate qs_mark7 a0, a1, a2 {
  h a0;
  rx(1.5707963267948966) a2;
  cx a0, a1;
  cx a1, a2;
  x a2;
}

// add 0.0831 to a pointer if the first qubit is 1
gate qs_add_e a0, a1, a2, a3, a4, a5, a6, a7 {
  cp(-0.2610663495133118) a0, a1;
  cp(0.1305331747566559) a0, a2;
  cp(0.06526658737832795) a0, a3;
  cp(0.03263329368916398) a0, a4;
  cp(0.01631664684458199) a0, a5;
  cp(0.008158323422290994) a0, a6;
  cp(0.004079161711145497) a0, a7;
}

// undo the marker of effect 7
gate qs_unmark7 a0, a1, a2 {
  x a2;
  cx a1, a2;
  cx a0, a1;
  rx(-1.5707963267948966) a2;
  h a0;
}

// mark effect 8: Y0 Z1 X2
gate qs_mark8 a0, a1, a2 {
  rx(1.5707963267948966) a0;
  h a2;
  cx a0, a1;
  cx a1, a2;
  x a2;
}

// undo the marker of effect 8
gate qs_unmark8 a0, a1, a2 {
  x a2;
  cx a1, a2;
  cx a0, a1;
  h a2;
  rx(-1.5707963267948966) a0;
}

// mark effect 9: X0 Z1 Z2 X3
gate qs_mark9 a0, a1, a2, a3 {
  h a0;
  h a3;
  cx a0, a1;
  cx a1, a2;
  cx a2, a3;
  x a3;
}

// add 0.086 to a pointer if the first qubit is 1
gate qs_add_f a0, a1, a2, a3, a4, a5, a6, a7 {
  cp(-0.27017696820872217) a0, a1;
  cp(0.13508848410436108) a0, a2;
  cp(0.06754424205218054) a0, a3;
  cp(0.03377212102609027) a0, a4;
  cp(0.016886060513045136) a0, a5;
  cp(0.008443030256522568) a0, a6;
  cp(0.004221515128261284) a0, a7;
}

// undo the marker of effect 9
gate qs_unmark9 a0, a1, a2, a3 {
  x a3;
  cx a2, a3;
  cx a1, a2;
  cx a0, a1;
  h a3;
  h a0;
}

// mark effect 10: Y0 Z1 Z2 Y3
gate qs_mark10 a0, a1, a2, a3 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a3;
  cx a0, a1;
  cx a1, a2;
  cx a2, a3;
  x a3;
}

// undo the marker of effect 10
gate qs_unmark10 a0, a1, a2, a3 {
  x a3;
  cx a2, a3;
  cx a1, a2;
  cx a0, a1;
  rx(-1.5707963267948966) a3;
  rx(-1.5707963267948966) a0;
}

// mark effect 11: X0 Z1 Z2 Y3
gate qs_mark11 a0, a1, a2, a3 {
  h a0;
  rx(1.5707963267948966) a3;
  cx a0, a1;
  cx a1, a2;
  cx a2, a3;
  x a3;
}

// add 0.0868 to a pointer if the first qubit is 1
gate qs_add_g a0, a1, a2, a3, a4, a5, a6, a7 {
  cp(-0.27269024233159406) a0, a1;
  cp(0.13634512116579703) a0, a2;
  cp(0.06817256058289851) a0, a3;
  cp(0.03408628029144926) a0, a4;
  cp(0.01704314014572463) a0, a5;
  cp(0.008521570072862314) a0, a6;
  cp(0.004260785036431157) a0, a7;
}

// undo the marker of effect 11
gate qs_unmark11 a0, a1, a2, a3 {
  x a3;
  cx a2, a3;
  cx a1, a2;
  cx a0, a1;
  rx(-1.5707963267948966) a3;
  h a0;
}

// mark effect 12: Y0 Z1 Z2 X3
gate qs_mark12 a0, a1, a2, a3 {
  rx(1.5707963267948966) a0;
  h a3;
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
  h a3;
  rx(-1.5707963267948966) a0;
}

// mark effect 13: Z1
gate qs_mark13 a0 {
  x a0;
}

// undo the marker of effect 13
gate qs_unmark13 a0 {
  x a0;
}

// mark effect 14: X1 X2
gate qs_mark14 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 14
gate qs_unmark14 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 15: Y1 Y2
gate qs_mark15 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 15
gate qs_unmark15 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 16: X1 Y2
gate qs_mark16 a0, a1 {
  h a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// add 0.0907 to a pointer if the first qubit is 1
gate qs_add_h a0, a1, a2, a3, a4, a5, a6, a7 {
  cp(-0.28494245368059423) a0, a1;
  cp(0.14247122684029712) a0, a2;
  cp(0.07123561342014856) a0, a3;
  cp(0.03561780671007428) a0, a4;
  cp(0.01780890335503714) a0, a5;
  cp(0.00890445167751857) a0, a6;
  cp(0.004452225838759285) a0, a7;
}

// undo the marker of effect 16
gate qs_unmark16 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  h a0;
}

// mark effect 17: Y1 X2
gate qs_mark17 a0, a1 {
  rx(1.5707963267948966) a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 17
gate qs_unmark17 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 18: X1 Z2 X3
gate qs_mark18 a0, a1, a2 {
  h a0;
  h a2;
  cx a0, a1;
  cx a1, a2;
  x a2;
}

// undo the marker of effect 18
gate qs_unmark18 a0, a1, a2 {
  x a2;
  cx a1, a2;
  cx a0, a1;
  h a2;
  h a0;
}

// mark effect 19: Y1 Z2 Y3
gate qs_mark19 a0, a1, a2 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a2;
  cx a0, a1;
  cx a1, a2;
  x a2;
}

// undo the marker of effect 19
gate qs_unmark19 a0, a1, a2 {
  x a2;
  cx a1, a2;
  cx a0, a1;
  rx(-1.5707963267948966) a2;
  rx(-1.5707963267948966) a0;
}

// mark effect 20: X1 Z2 Y3
gate qs_mark20 a0, a1, a2 {
  h a0;
  rx(1.5707963267948966) a2;
  cx a0, a1;
  cx a1, a2;
  x a2;
}

// undo the marker of effect 20
gate qs_unmark20 a0, a1, a2 {
  x a2;
  cx a1, a2;
  cx a0, a1;
  rx(-1.5707963267948966) a2;
  h a0;
}

// mark effect 21: Y1 Z2 X3
gate qs_mark21 a0, a1, a2 {
  rx(1.5707963267948966) a0;
  h a2;
  cx a0, a1;
  cx a1, a2;
  x a2;
}

// undo the marker of effect 21
gate qs_unmark21 a0, a1, a2 {
  x a2;
  cx a1, a2;
  cx a0, a1;
  h a2;
  rx(-1.5707963267948966) a0;
}

// mark effect 22: Z2
gate qs_mark22 a0 {
  x a0;
}

// undo the marker of effect 22
gate qs_unmark22 a0 {
  x a0;
}

// mark effect 23: X2 X3
gate qs_mark23 a0, a1 {
  h a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 23
gate qs_unmark23 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  h a0;
}

// mark effect 24: Y2 Y3
gate qs_mark24 a0, a1 {
  rx(1.5707963267948966) a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 24
gate qs_unmark24 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 25: X2 Y3
gate qs_mark25 a0, a1 {
  h a0;
  rx(1.5707963267948966) a1;
  cx a0, a1;
  x a1;
}

// add 0.0906 to a pointer if the first qubit is 1
gate qs_add_i a0, a1, a2, a3, a4, a5, a6, a7 {
  cp(-0.28462829441523524) a0, a1;
  cp(0.14231414720761762) a0, a2;
  cp(0.07115707360380881) a0, a3;
  cp(0.035578536801904405) a0, a4;
  cp(0.017789268400952202) a0, a5;
  cp(0.008894634200476101) a0, a6;
  cp(0.004447317100238051) a0, a7;
}

// undo the marker of effect 25
gate qs_unmark25 a0, a1 {
  x a1;
  cx a0, a1;
  rx(-1.5707963267948966) a1;
  h a0;
}

// mark effect 26: Y2 X3
gate qs_mark26 a0, a1 {
  rx(1.5707963267948966) a0;
  h a1;
  cx a0, a1;
  x a1;
}

// undo the marker of effect 26
gate qs_unmark26 a0, a1 {
  x a1;
  cx a0, a1;
  h a1;
  rx(-1.5707963267948966) a0;
}

// mark effect 27: Z3
gate qs_mark27 a0 {
  x a0;
}

// add 0.0904 to a pointer if the first qubit is 1
gate qs_add_j a0, a1, a2, a3, a4, a5, a6, a7 {
  cp(-0.28399997588451725) a0, a1;
  cp(0.14199998794225863) a0, a2;
  cp(0.07099999397112931) a0, a3;
  cp(0.03549999698556466) a0, a4;
  cp(0.01774999849278233) a0, a5;
  cp(0.008874999246391164) a0, a6;
  cp(0.004437499623195582) a0, a7;
}

// undo the marker of effect 27
gate qs_unmark27 a0 {
  x a0;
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

qubit[7] pointer0;  // the pointer of effect 0
qubit[7] pointer1;  // the pointer of effect 1
qubit[7] pointer2;  // the pointer of effect 2
qubit[7] pointer3;  // the pointer of effect 3
qubit[7] pointer4;  // the pointer of effect 4
qubit[7] pointer5;  // the pointer of effect 5
qubit[7] pointer6;  // the pointer of effect 6
qubit[7] pointer7;  // the pointer of effect 7
qubit[7] pointer8;  // the pointer of effect 8
qubit[7] pointer9;  // the pointer of effect 9
qubit[7] pointer10;  // the pointer of effect 10
qubit[7] pointer11;  // the pointer of effect 11
qubit[7] pointer12;  // the pointer of effect 12
qubit[7] pointer13;  // the pointer of effect 13
qubit[7] pointer14;  // the pointer of effect 14
qubit[7] pointer15;  // the pointer of effect 15
qubit[7] pointer16;  // the pointer of effect 16
qubit[7] pointer17;  // the pointer of effect 17
qubit[7] pointer18;  // the pointer of effect 18
qubit[7] pointer19;  // the pointer of effect 19
qubit[7] pointer20;  // the pointer of effect 20
qubit[7] pointer21;  // the pointer of effect 21
qubit[7] pointer22;  // the pointer of effect 22
qubit[7] pointer23;  // the pointer of effect 23
qubit[7] pointer24;  // the pointer of effect 24
qubit[7] pointer25;  // the pointer of effect 25
qubit[7] pointer26;  // the pointer of effect 26
qubit[7] pointer27;  // the pointer of effect 27
qubit[4] copy;  // one copy of the state at a time
bit[196] c;

qs_start_a pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6];
qs_start_a pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5], pointer1[6];
qs_start_a pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5], pointer2[6];
qs_start_b pointer3[0], pointer3[1], pointer3[2], pointer3[3], pointer3[4], pointer3[5], pointer3[6];
qs_start_b pointer4[0], pointer4[1], pointer4[2], pointer4[3], pointer4[4], pointer4[5], pointer4[6];
qs_start_b pointer5[0], pointer5[1], pointer5[2], pointer5[3], pointer5[4], pointer5[5], pointer5[6];
qs_start_b pointer6[0], pointer6[1], pointer6[2], pointer6[3], pointer6[4], pointer6[5], pointer6[6];
qs_start_c pointer7[0], pointer7[1], pointer7[2], pointer7[3], pointer7[4], pointer7[5], pointer7[6];
qs_start_c pointer8[0], pointer8[1], pointer8[2], pointer8[3], pointer8[4], pointer8[5], pointer8[6];
qs_start_b pointer9[0], pointer9[1], pointer9[2], pointer9[3], pointer9[4], pointer9[5], pointer9[6];
qs_start_b pointer10[0], pointer10[1], pointer10[2], pointer10[3], pointer10[4], pointer10[5], pointer10[6];
qs_start_c pointer11[0], pointer11[1], pointer11[2], pointer11[3], pointer11[4], pointer11[5], pointer11[6];
qs_start_c pointer12[0], pointer12[1], pointer12[2], pointer12[3], pointer12[4], pointer12[5], pointer12[6];
qs_start_c pointer13[0], pointer13[1], pointer13[2], pointer13[3], pointer13[4], pointer13[5], pointer13[6];
qs_start_c pointer14[0], pointer14[1], pointer14[2], pointer14[3], pointer14[4], pointer14[5], pointer14[6];
qs_start_c pointer15[0], pointer15[1], pointer15[2], pointer15[3], pointer15[4], pointer15[5], pointer15[6];
qs_start_c pointer16[0], pointer16[1], pointer16[2], pointer16[3], pointer16[4], pointer16[5], pointer16[6];
qs_start_c pointer17[0], pointer17[1], pointer17[2], pointer17[3], pointer17[4], pointer17[5], pointer17[6];
qs_start_c pointer18[0], pointer18[1], pointer18[2], pointer18[3], pointer18[4], pointer18[5], pointer18[6];
qs_start_c pointer19[0], pointer19[1], pointer19[2], pointer19[3], pointer19[4], pointer19[5], pointer19[6];
qs_start_c pointer20[0], pointer20[1], pointer20[2], pointer20[3], pointer20[4], pointer20[5], pointer20[6];
qs_start_c pointer21[0], pointer21[1], pointer21[2], pointer21[3], pointer21[4], pointer21[5], pointer21[6];
qs_start_c pointer22[0], pointer22[1], pointer22[2], pointer22[3], pointer22[4], pointer22[5], pointer22[6];
qs_start_d pointer23[0], pointer23[1], pointer23[2], pointer23[3], pointer23[4], pointer23[5], pointer23[6];
qs_start_d pointer24[0], pointer24[1], pointer24[2], pointer24[3], pointer24[4], pointer24[5], pointer24[6];
qs_start_d pointer25[0], pointer25[1], pointer25[2], pointer25[3], pointer25[4], pointer25[5], pointer25[6];
qs_start_d pointer26[0], pointer26[1], pointer26[2], pointer26[3], pointer26[4], pointer26[5], pointer26[6];
qs_start_e pointer27[0], pointer27[1], pointer27[2], pointer27[3], pointer27[4], pointer27[5], pointer27[6];
for int i in [0:1109] {
  reset copy[0];
  reset copy[1];
  reset copy[2];
  reset copy[3];
  qs_prepare copy[0], copy[1], copy[2], copy[3];
  qs_mark0 copy[0];
  qs_add_a copy[0], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6];
  qs_unmark0 copy[0];
  qs_mark1 copy[0], copy[1];
  qs_add_b copy[1], pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5], pointer1[6];
  qs_unmark1 copy[0], copy[1];
  qs_mark2 copy[0], copy[1];
  qs_add_b copy[1], pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5], pointer2[6];
  qs_unmark2 copy[0], copy[1];
  qs_mark3 copy[0], copy[1];
  qs_add_c copy[1], pointer3[0], pointer3[1], pointer3[2], pointer3[3], pointer3[4], pointer3[5], pointer3[6];
  qs_unmark3 copy[0], copy[1];
  qs_mark4 copy[0], copy[1];
  qs_add_c copy[1], pointer4[0], pointer4[1], pointer4[2], pointer4[3], pointer4[4], pointer4[5], pointer4[6];
  qs_unmark4 copy[0], copy[1];
  qs_mark5 copy[0], copy[1], copy[2];
  qs_add_d copy[2], pointer5[0], pointer5[1], pointer5[2], pointer5[3], pointer5[4], pointer5[5], pointer5[6];
  qs_unmark5 copy[0], copy[1], copy[2];
  qs_mark6 copy[0], copy[1], copy[2];
  qs_add_d copy[2], pointer6[0], pointer6[1], pointer6[2], pointer6[3], pointer6[4], pointer6[5], pointer6[6];
  qs_unmark6 copy[0], copy[1], copy[2];
  qs_mark7 copy[0], copy[1], copy[2];
  qs_add_e copy[2], pointer7[0], pointer7[1], pointer7[2], pointer7[3], pointer7[4], pointer7[5], pointer7[6];
  qs_unmark7 copy[0], copy[1], copy[2];
  qs_mark8 copy[0], copy[1], copy[2];
  qs_add_e copy[2], pointer8[0], pointer8[1], pointer8[2], pointer8[3], pointer8[4], pointer8[5], pointer8[6];
  qs_unmark8 copy[0], copy[1], copy[2];
  qs_mark9 copy[0], copy[1], copy[2], copy[3];
  qs_add_f copy[3], pointer9[0], pointer9[1], pointer9[2], pointer9[3], pointer9[4], pointer9[5], pointer9[6];
  qs_unmark9 copy[0], copy[1], copy[2], copy[3];
  qs_mark10 copy[0], copy[1], copy[2], copy[3];
  qs_add_f copy[3], pointer10[0], pointer10[1], pointer10[2], pointer10[3], pointer10[4], pointer10[5], pointer10[6];
  qs_unmark10 copy[0], copy[1], copy[2], copy[3];
  qs_mark11 copy[0], copy[1], copy[2], copy[3];
  qs_add_g copy[3], pointer11[0], pointer11[1], pointer11[2], pointer11[3], pointer11[4], pointer11[5], pointer11[6];
  qs_unmark11 copy[0], copy[1], copy[2], copy[3];
  qs_mark12 copy[0], copy[1], copy[2], copy[3];
  qs_add_g copy[3], pointer12[0], pointer12[1], pointer12[2], pointer12[3], pointer12[4], pointer12[5], pointer12[6];
  qs_unmark12 copy[0], copy[1], copy[2], copy[3];
  qs_mark13 copy[1];
  qs_add_g copy[1], pointer13[0], pointer13[1], pointer13[2], pointer13[3], pointer13[4], pointer13[5], pointer13[6];
  qs_unmark13 copy[1];
  qs_mark14 copy[1], copy[2];
  qs_add_g copy[2], pointer14[0], pointer14[1], pointer14[2], pointer14[3], pointer14[4], pointer14[5], pointer14[6];
  qs_unmark14 copy[1], copy[2];
  qs_mark15 copy[1], copy[2];
  qs_add_g copy[2], pointer15[0], pointer15[1], pointer15[2], pointer15[3], pointer15[4], pointer15[5], pointer15[6];
  qs_unmark15 copy[1], copy[2];
  qs_mark16 copy[1], copy[2];
  qs_add_h copy[2], pointer16[0], pointer16[1], pointer16[2], pointer16[3], pointer16[4], pointer16[5], pointer16[6];
  qs_unmark16 copy[1], copy[2];
  qs_mark17 copy[1], copy[2];
  qs_add_h copy[2], pointer17[0], pointer17[1], pointer17[2], pointer17[3], pointer17[4], pointer17[5], pointer17[6];
  qs_unmark17 copy[1], copy[2];
  qs_mark18 copy[1], copy[2], copy[3];
  qs_add_h copy[3], pointer18[0], pointer18[1], pointer18[2], pointer18[3], pointer18[4], pointer18[5], pointer18[6];
  qs_unmark18 copy[1], copy[2], copy[3];
  qs_mark19 copy[1], copy[2], copy[3];
  qs_add_h copy[3], pointer19[0], pointer19[1], pointer19[2], pointer19[3], pointer19[4], pointer19[5], pointer19[6];
  qs_unmark19 copy[1], copy[2], copy[3];
  qs_mark20 copy[1], copy[2], copy[3];
  qs_add_h copy[3], pointer20[0], pointer20[1], pointer20[2], pointer20[3], pointer20[4], pointer20[5], pointer20[6];
  qs_unmark20 copy[1], copy[2], copy[3];
  qs_mark21 copy[1], copy[2], copy[3];
  qs_add_h copy[3], pointer21[0], pointer21[1], pointer21[2], pointer21[3], pointer21[4], pointer21[5], pointer21[6];
  qs_unmark21 copy[1], copy[2], copy[3];
  qs_mark22 copy[2];
  qs_add_h copy[2], pointer22[0], pointer22[1], pointer22[2], pointer22[3], pointer22[4], pointer22[5], pointer22[6];
  qs_unmark22 copy[2];
  qs_mark23 copy[2], copy[3];
  qs_add_e copy[3], pointer23[0], pointer23[1], pointer23[2], pointer23[3], pointer23[4], pointer23[5], pointer23[6];
  qs_unmark23 copy[2], copy[3];
  qs_mark24 copy[2], copy[3];
  qs_add_e copy[3], pointer24[0], pointer24[1], pointer24[2], pointer24[3], pointer24[4], pointer24[5], pointer24[6];
  qs_unmark24 copy[2], copy[3];
  qs_mark25 copy[2], copy[3];
  qs_add_i copy[3], pointer25[0], pointer25[1], pointer25[2], pointer25[3], pointer25[4], pointer25[5], pointer25[6];
  qs_unmark25 copy[2], copy[3];
  qs_mark26 copy[2], copy[3];
  qs_add_i copy[3], pointer26[0], pointer26[1], pointer26[2], pointer26[3], pointer26[4], pointer26[5], pointer26[6];
  qs_unmark26 copy[2], copy[3];
  qs_mark27 copy[3];
  qs_add_j copy[3], pointer27[0], pointer27[1], pointer27[2], pointer27[3], pointer27[4], pointer27[5], pointer27[6];
  qs_unmark27 copy[3];
}
qs_iqft7 pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6];
qs_iqft7 pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5], pointer1[6];
qs_iqft7 pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5], pointer2[6];
qs_iqft7 pointer3[0], pointer3[1], pointer3[2], pointer3[3], pointer3[4], pointer3[5], pointer3[6];
qs_iqft7 pointer4[0], pointer4[1], pointer4[2], pointer4[3], pointer4[4], pointer4[5], pointer4[6];
qs_iqft7 pointer5[0], pointer5[1], pointer5[2], pointer5[3], pointer5[4], pointer5[5], pointer5[6];
qs_iqft7 pointer6[0], pointer6[1], pointer6[2], pointer6[3], pointer6[4], pointer6[5], pointer6[6];
qs_iqft7 pointer7[0], pointer7[1], pointer7[2], pointer7[3], pointer7[4], pointer7[5], pointer7[6];
qs_iqft7 pointer8[0], pointer8[1], pointer8[2], pointer8[3], pointer8[4], pointer8[5], pointer8[6];
qs_iqft7 pointer9[0], pointer9[1], pointer9[2], pointer9[3], pointer9[4], pointer9[5], pointer9[6];
qs_iqft7 pointer10[0], pointer10[1], pointer10[2], pointer10[3], pointer10[4], pointer10[5], pointer10[6];
qs_iqft7 pointer11[0], pointer11[1], pointer11[2], pointer11[3], pointer11[4], pointer11[5], pointer11[6];
qs_iqft7 pointer12[0], pointer12[1], pointer12[2], pointer12[3], pointer12[4], pointer12[5], pointer12[6];
qs_iqft7 pointer13[0], pointer13[1], pointer13[2], pointer13[3], pointer13[4], pointer13[5], pointer13[6];
qs_iqft7 pointer14[0], pointer14[1], pointer14[2], pointer14[3], pointer14[4], pointer14[5], pointer14[6];
qs_iqft7 pointer15[0], pointer15[1], pointer15[2], pointer15[3], pointer15[4], pointer15[5], pointer15[6];
qs_iqft7 pointer16[0], pointer16[1], pointer16[2], pointer16[3], pointer16[4], pointer16[5], pointer16[6];
qs_iqft7 pointer17[0], pointer17[1], pointer17[2], pointer17[3], pointer17[4], pointer17[5], pointer17[6];
qs_iqft7 pointer18[0], pointer18[1], pointer18[2], pointer18[3], pointer18[4], pointer18[5], pointer18[6];
qs_iqft7 pointer19[0], pointer19[1], pointer19[2], pointer19[3], pointer19[4], pointer19[5], pointer19[6];
qs_iqft7 pointer20[0], pointer20[1], pointer20[2], pointer20[3], pointer20[4], pointer20[5], pointer20[6];
qs_iqft7 pointer21[0], pointer21[1], pointer21[2], pointer21[3], pointer21[4], pointer21[5], pointer21[6];
qs_iqft7 pointer22[0], pointer22[1], pointer22[2], pointer22[3], pointer22[4], pointer22[5], pointer22[6];
qs_iqft7 pointer23[0], pointer23[1], pointer23[2], pointer23[3], pointer23[4], pointer23[5], pointer23[6];
qs_iqft7 pointer24[0], pointer24[1], pointer24[2], pointer24[3], pointer24[4], pointer24[5], pointer24[6];
qs_iqft7 pointer25[0], pointer25[1], pointer25[2], pointer25[3], pointer25[4], pointer25[5], pointer25[6];
qs_iqft7 pointer26[0], pointer26[1], pointer26[2], pointer26[3], pointer26[4], pointer26[5], pointer26[6];
qs_iqft7 pointer27[0], pointer27[1], pointer27[2], pointer27[3], pointer27[4], pointer27[5], pointer27[6];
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
c[28] = measure pointer4[0];
c[29] = measure pointer4[1];
c[30] = measure pointer4[2];
c[31] = measure pointer4[3];
c[32] = measure pointer4[4];
c[33] = measure pointer4[5];
c[34] = measure pointer4[6];
c[35] = measure pointer5[0];
c[36] = measure pointer5[1];
c[37] = measure pointer5[2];
c[38] = measure pointer5[3];
c[39] = measure pointer5[4];
c[40] = measure pointer5[5];
c[41] = measure pointer5[6];
c[42] = measure pointer6[0];
c[43] = measure pointer6[1];
c[44] = measure pointer6[2];
c[45] = measure pointer6[3];
c[46] = measure pointer6[4];
c[47] = measure pointer6[5];
c[48] = measure pointer6[6];
c[49] = measure pointer7[0];
c[50] = measure pointer7[1];
c[51] = measure pointer7[2];
c[52] = measure pointer7[3];
c[53] = measure pointer7[4];
c[54] = measure pointer7[5];
c[55] = measure pointer7[6];
c[56] = measure pointer8[0];
c[57] = measure pointer8[1];
c[58] = measure pointer8[2];
c[59] = measure pointer8[3];
c[60] = measure pointer8[4];
c[61] = measure pointer8[5];
c[62] = measure pointer8[6];
c[63] = measure pointer9[0];
c[64] = measure pointer9[1];
c[65] = measure pointer9[2];
c[66] = measure pointer9[3];
c[67] = measure pointer9[4];
c[68] = measure pointer9[5];
c[69] = measure pointer9[6];
c[70] = measure pointer10[0];
c[71] = measure pointer10[1];
c[72] = measure pointer10[2];
c[73] = measure pointer10[3];
c[74] = measure pointer10[4];
c[75] = measure pointer10[5];
c[76] = measure pointer10[6];
c[77] = measure pointer11[0];
c[78] = measure pointer11[1];
c[79] = measure pointer11[2];
c[80] = measure pointer11[3];
c[81] = measure pointer11[4];
c[82] = measure pointer11[5];
c[83] = measure pointer11[6];
c[84] = measure pointer12[0];
c[85] = measure pointer12[1];
c[86] = measure pointer12[2];
c[87] = measure pointer12[3];
c[88] = measure pointer12[4];
c[89] = measure pointer12[5];
c[90] = measure pointer12[6];
c[91] = measure pointer13[0];
c[92] = measure pointer13[1];
c[93] = measure pointer13[2];
c[94] = measure pointer13[3];
c[95] = measure pointer13[4];
c[96] = measure pointer13[5];
c[97] = measure pointer13[6];
c[98] = measure pointer14[0];
c[99] = measure pointer14[1];
c[100] = measure pointer14[2];
c[101] = measure pointer14[3];
c[102] = measure pointer14[4];
c[103] = measure pointer14[5];
c[104] = measure pointer14[6];
c[105] = measure pointer15[0];
c[106] = measure pointer15[1];
c[107] = measure pointer15[2];
c[108] = measure pointer15[3];
c[109] = measure pointer15[4];
c[110] = measure pointer15[5];
c[111] = measure pointer15[6];
c[112] = measure pointer16[0];
c[113] = measure pointer16[1];
c[114] = measure pointer16[2];
c[115] = measure pointer16[3];
c[116] = measure pointer16[4];
c[117] = measure pointer16[5];
c[118] = measure pointer16[6];
c[119] = measure pointer17[0];
c[120] = measure pointer17[1];
c[121] = measure pointer17[2];
c[122] = measure pointer17[3];
c[123] = measure pointer17[4];
c[124] = measure pointer17[5];
c[125] = measure pointer17[6];
c[126] = measure pointer18[0];
c[127] = measure pointer18[1];
c[128] = measure pointer18[2];
c[129] = measure pointer18[3];
c[130] = measure pointer18[4];
c[131] = measure pointer18[5];
c[132] = measure pointer18[6];
c[133] = measure pointer19[0];
c[134] = measure pointer19[1];
c[135] = measure pointer19[2];
c[136] = measure pointer19[3];
c[137] = measure pointer19[4];
c[138] = measure pointer19[5];
c[139] = measure pointer19[6];
c[140] = measure pointer20[0];
c[141] = measure pointer20[1];
c[142] = measure pointer20[2];
c[143] = measure pointer20[3];
c[144] = measure pointer20[4];
c[145] = measure pointer20[5];
c[146] = measure pointer20[6];
c[147] = measure pointer21[0];
c[148] = measure pointer21[1];
c[149] = measure pointer21[2];
c[150] = measure pointer21[3];
c[151] = measure pointer21[4];
c[152] = measure pointer21[5];
c[153] = measure pointer21[6];
c[154] = measure pointer22[0];
c[155] = measure pointer22[1];
c[156] = measure pointer22[2];
c[157] = measure pointer22[3];
c[158] = measure pointer22[4];
c[159] = measure pointer22[5];
c[160] = measure pointer22[6];
c[161] = measure pointer23[0];
c[162] = measure pointer23[1];
c[163] = measure pointer23[2];
c[164] = measure pointer23[3];
c[165] = measure pointer23[4];
c[166] = measure pointer23[5];
c[167] = measure pointer23[6];
c[168] = measure pointer24[0];
c[169] = measure pointer24[1];
c[170] = measure pointer24[2];
c[171] = measure pointer24[3];
c[172] = measure pointer24[4];
c[173] = measure pointer24[5];
c[174] = measure pointer24[6];
c[175] = measure pointer25[0];
c[176] = measure pointer25[1];
c[177] = measure pointer25[2];
c[178] = measure pointer25[3];
c[179] = measure pointer25[4];
c[180] = measure pointer25[5];
c[181] = measure pointer25[6];
c[182] = measure pointer26[0];
c[183] = measure pointer26[1];
c[184] = measure pointer26[2];
c[185] = measure pointer26[3];
c[186] = measure pointer26[4];
c[187] = measure pointer26[5];
c[188] = measure pointer26[6];
c[189] = measure pointer27[0];
c[190] = measure pointer27[1];
c[191] = measure pointer27[2];
c[192] = measure pointer27[3];
c[193] = measure pointer27[4];
c[194] = measure pointer27[5];
c[195] = measure pointer27[6];
