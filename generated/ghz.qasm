OPENQASM 3.0;
// qasmshadow program 8d080e646bc2d466 (version 0.1.0)
// Shadow tomography: 5 effects on 1586 copies of a state, algorithm compact, layout read-once.
// Output: 39 bits, a group an effect. A group's outcome is its value, least significant bit first.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.
include "stdgates.inc";

// Fourier transform of 7 signed bits, without swaps
gate qs_qft8_a a0, a1, a2, a3, a4, a5, a6, a7 {
  h a7;
  cp(0.02454369260617026) a0, a7;
  cp(0.04908738521234052) a1, a7;
  cp(0.09817477042468103) a2, a7;
  cp(0.19634954084936207) a3, a7;
  cp(0.39269908169872414) a4, a7;
  cp(0.7853981633974483) a5, a7;
  cp(-1.5707963267948966) a6, a7;
  h a6;
  cp(0.04908738521234052) a0, a6;
  cp(0.09817477042468103) a1, a6;
  cp(0.19634954084936207) a2, a6;
  cp(0.39269908169872414) a3, a6;
  cp(0.7853981633974483) a4, a6;
  cp(1.5707963267948966) a5, a6;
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

// start a pointer of 8 qubits and width 36
gate qs_start_a a0, a1, a2, a3, a4, a5, a6, a7 {
  ry(1.4381174159081933) a6;
  ry(1.5707963267948977) a5;
  cx a6, a5;
  ry(-1.5707963267948954) a5;
  cx a6, a5;
  ry(1.5709016715049025) a4;
  cx a5, a4;
  ry(0.0002621234263174334) a4;
  cx a6, a4;
  ry(0.0001053447100057327) a4;
  cx a5, a4;
  ry(-1.5705342033685792) a4;
  cx a6, a4;
  ry(1.1861499802230704) a3;
  cx a4, a3;
  ry(-0.34886914876995656) a3;
  cx a5, a3;
  ry(-0.3846574132555749) a3;
  cx a4, a3;
  ry(-0.3488336413595558) a3;
  cx a6, a3;
  ry(0.40075181682562216) a3;
  cx a4, a3;
  ry(0.4365290146274917) a3;
  cx a5, a3;
  ry(0.4007407501418734) a3;
  cx a4, a3;
  ry(-1.1342318047570041) a3;
  cx a6, a3;
  ry(0.9939676655708243) a2;
  cx a3, a2;
  ry(-0.10668836727344952) a2;
  cx a4, a2;
  ry(0.20289082239438877) a2;
  cx a3, a2;
  ry(-0.06926203437266212) a2;
  cx a5, a2;
  ry(-0.1850080894281487) a2;
  cx a3, a2;
  ry(0.28075862599604606) a2;
  cx a4, a2;
  ry(-0.18907390488333078) a2;
  cx a3, a2;
  ry(-0.456083397363907) a2;
  cx a6, a2;
  ry(0.6012683412762275) a2;
  cx a3, a2;
  ry(0.2860104718294021) a2;
  cx a4, a2;
  ry(-0.18980850190020793) a2;
  cx a3, a2;
  ry(0.32343680473018943) a2;
  cx a5, a2;
  ry(0.207691234866448) a2;
  cx a3, a2;
  ry(-0.11194021310680552) a2;
  cx a4, a2;
  ry(0.2036254194112659) a2;
  cx a3, a2;
  ry(-0.8487822364667585) a2;
  cx a6, a2;
  ry(0.8958464831496941) a1;
  cx a2, a1;
  ry(-0.04912607606229191) a1;
  cx a3, a1;
  ry(0.09826168339790839) a1;
  cx a2, a1;
  ry(-0.0004142187332246555) a1;
  cx a4, a1;
  ry(0.09950520233907927) a1;
  cx a2, a1;
  ry(-0.09263241158896372) a1;
  cx a3, a1;
  ry(0.09875271487562252) a1;
  cx a2, a1;
  ry(0.08457048666613562) a1;
  cx a5, a1;
  ry(-0.09082729701304293) a1;
  cx a2, a1;
  ry(0.12791816017361268) a1;
  cx a3, a1;
  ry(-0.09859864650801438) a1;
  cx a2, a1;
  ry(0.15918670523874837) a1;
  cx a4, a1;
  ry(-0.09478780620160489) a1;
  cx a2, a1;
  ry(0.11205610713562092) a1;
  cx a3, a1;
  ry(-0.0966223916862187) a1;
  cx a2, a1;
  ry(-0.4473683748817491) a1;
  cx a6, a1;
  ry(0.699337562979312) a1;
  cx a2, a1;
  ry(0.1467625224573831) a1;
  cx a3, a1;
  ry(-0.09824723677247382) a1;
  cx a2, a1;
  ry(0.19547437978645038) a1;
  cx a4, a1;
  ry(-0.09700371783130293) a1;
  cx a2, a1;
  ry(0.1032561869307113) a1;
  cx a3, a1;
  ry(-0.09775620529475969) a1;
  cx a2, a1;
  ry(0.28045908518581064) a1;
  cx a5, a1;
  ry(0.10568162315733928) a1;
  cx a2, a1;
  ry(-0.06797043834606233) a1;
  cx a3, a1;
  ry(0.09791027366236783) a1;
  cx a2, a1;
  ry(-0.03670189328092667) a1;
  cx a4, a1;
  ry(0.10172111396877732) a1;
  cx a2, a1;
  ry(-0.0838324913840541) a1;
  cx a3, a1;
  ry(0.09988652848416352) a1;
  cx a2, a1;
  ry(-0.6432569734014241) a1;
  cx a6, a1;
  ry(0.895737766274504) a0;
  cx a1, a0;
  ry(0.02433263722150789) a0;
  cx a2, a0;
  ry(1.1889645958041133e-05) a0;
  cx a1, a0;
  ry(-0.0486890538813408) a0;
  cx a3, a0;
  ry(0.0990391570273892) a0;
  cx a1, a0;
  ry(0.0017284452121446663) a0;
  cx a2, a0;
  ry(-1.3174262048242825e-06) a0;
  cx a1, a0;
  ry(-0.003454253397609852) a0;
  cx a4, a0;
  ry(0.09890491639637042) a0;
  cx a1, a0;
  ry(0.001460437061816125) a0;
  cx a2, a0;
  ry(2.3100746303313818e-05) a0;
  cx a1, a0;
  ry(-0.09445583724204319) a0;
  cx a3, a0;
  ry(0.0989963761899497) a0;
  cx a1, a0;
  ry(0.0016430812434516276) a0;
  cx a2, a0;
  ry(-2.2907535952663722e-05) a0;
  cx a1, a0;
  ry(0.08824836054674363) a0;
  cx a5, a0;
  ry(-0.09742751720877156) a0;
  cx a1, a0;
  ry(0.0014987890230848612) a0;
  cx a2, a0;
  ry(-4.109753649426907e-05) a0;
  cx a1, a0;
  ry(0.1004103974830663) a0;
  cx a3, a0;
  ry(-0.09915907574450891) a0;
  cx a1, a0;
  ry(-0.0019685900945769197) a0;
  cx a2, a0;
  ry(-5.833413345669161e-05) a0;
  cx a1, a0;
  ry(0.10737970430076411) a0;
  cx a4, a0;
  ry(-0.09832927255578296) a0;
  cx a1, a0;
  ry(-0.0003070030817818641) a0;
  cx a2, a0;
  ry(-3.1878207541408046e-05) a0;
  cx a1, a0;
  ry(0.0967803371458987) a0;
  cx a3, a0;
  ry(-0.0987174919089702) a0;
  cx a1, a0;
  ry(-0.001084319012890383) a0;
  cx a2, a0;
  ry(0.00016135198345136603) a0;
  cx a1, a0;
  ry(-0.30090840850989486) a0;
  cx a6, a0;
  ry(0.6975539226978728) a0;
  cx a1, a0;
  ry(0.020664663784134445) a0;
  cx a2, a0;
  ry(-3.821669919536858e-05) a0;
  cx a1, a0;
  ry(0.1387363181657904) a0;
  cx a3, a0;
  ry(-0.09914468654924197) a0;
  cx a1, a0;
  ry(-0.0019395282252287773) a0;
  cx a2, a0;
  ry(-5.1423771358234e-05) a0;
  cx a1, a0;
  ry(0.18397111864952137) a0;
  cx a4, a0;
  ry(-0.09927892718026075) a0;
  cx a1, a0;
  ry(-0.0022075363755573187) a0;
  cx a2, a0;
  ry(-2.70055988500959e-05) a0;
  cx a1, a0;
  ry(0.09296953480508802) a0;
  cx a3, a0;
  ry(-0.09918746738668147) a0;
  cx a1, a0;
  ry(-0.002024892193921816) a0;
  cx a2, a0;
  ry(-7.301388110607344e-05) a0;
  cx a1, a0;
  ry(0.27567373259387484) a0;
  cx a5, a0;
  ry(0.1007563263678596) a0;
  cx a1, a0;
  ry(0.005166762460458305) a0;
  cx a2, a0;
  ry(9.008808659140646e-06) a0;
  cx a1, a0;
  ry(-0.08701497456406491) a0;
  cx a3, a0;
  ry(0.09902476783212226) a0;
  cx a1, a0;
  ry(0.0016993833427965239) a0;
  cx a2, a0;
  ry(-8.227788303281892e-06) a0;
  cx a1, a0;
  ry(-0.0800456677463671) a0;
  cx a4, a0;
  ry(0.09985457102084822) a0;
  cx a1, a0;
  ry(0.0033609703555915796) a0;
  cx a2, a0;
  ry(1.822813761200167e-05) a0;
  cx a1, a0;
  ry(-0.0906450349012325) a0;
  cx a3, a0;
  ry(0.09946635166766098) a0;
  cx a1, a0;
  ry(0.0025836544244830606) a0;
  cx a2, a0;
  ry(0.0002114583286047765) a0;
  cx a1, a0;
  ry(-0.48833378055702614) a0;
  cx a6, a0;
  qs_qft8_a a0, a1, a2, a3, a4, a5, a6, a7;
}

// Fourier transform of 4 signed bits, without swaps
gate qs_qft8_b a0, a1, a2, a3, a4, a5, a6, a7 {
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

// start a pointer of 8 qubits and width 7
gate qs_start_b a0, a1, a2, a3, a4, a5, a6, a7 {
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
  qs_qft8_b a0, a1, a2, a3, a4, a5, a6, a7;
}

// Fourier transform of 5 signed bits, without swaps
gate qs_qft7 a0, a1, a2, a3, a4, a5, a6 {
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

// start a pointer of 7 qubits and width 11
gate qs_start_c a0, a1, a2, a3, a4, a5, a6 {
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
  qs_qft7 a0, a1, a2, a3, a4, a5, a6;
}

// prepare one copy of the state
gate qs_prepare a0, a1, a2 {
  h a0;
  cx a0, a1;
  cx a1, a2;
}

// go on to mark Z0 Z1 for pointer 1
gate qs_mark1 a0, a1 {
  cx a1, a0;
  x a0;
}

// add 0.141 to a pointer if the first qubit is 1
gate qs_add_a a0, a1, a2, a3, a4, a5, a6, a7, a8 {
  cp(-0.4429645641561608) a0, a1;
  cp(0.2214822820780804) a0, a2;
  cp(0.1107411410390402) a0, a3;
  cp(0.0553705705195201) a0, a4;
  cp(0.02768528525976005) a0, a5;
  cp(0.013842642629880025) a0, a6;
  cp(0.006921321314940013) a0, a7;
  cp(0.0034606606574700063) a0, a8;
}

// go on to mark X0 X1 X2 for pointer 0
gate qs_mark0 a0, a1 {
  h a1;
  h a0;
  cx a1, a0;
  x a0;
}

// go on to mark X0 Y1 Y2 for pointer 2
gate qs_mark2 a0, a1 {
  h a1;
  cx a1, a0;
  x a0;
}

// go on to mark Y0 Z2 for pointer 3
gate qs_mark3 a0, a1 {
  rx(1.5707963267948966) a0;
  cx a1, a0;
}

// add 0.147 to a pointer if the first qubit is 1
gate qs_add_b a0, a1, a2, a3, a4, a5, a6, a7, a8 {
  cp(-0.46181412007769956) a0, a1;
  cp(0.23090706003884978) a0, a2;
  cp(0.11545353001942489) a0, a3;
  cp(0.057726765009712445) a0, a4;
  cp(0.028863382504856223) a0, a5;
  cp(0.014431691252428111) a0, a6;
  cp(0.007215845626214056) a0, a7;
  cp(0.003607922813107028) a0, a8;
}

// go on to mark fidelity for pointer 4
gate qs_mark4 a0, a1, a2, a3 {
  rx(1.5707963267948966) a2;
  cx a2, a1;
  rx(1.5707963267948966) a2;
  rx(1.5707963267948966) a0;
  cx a2, a0;
  x a0;
  h a1;
  sdg a1;
  cx a1, a2;
  cx a0, a1;
  h a0;
  x a0;
  x a1;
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

// add 0.0677 to a pointer if the first qubit is 1
gate qs_add_c a0, a1, a2, a3, a4, a5, a6, a7 {
  cp(-0.212685822648029) a0, a1;
  cp(0.1063429113240145) a0, a2;
  cp(0.05317145566200725) a0, a3;
  cp(0.026585727831003624) a0, a4;
  cp(0.013292863915501812) a0, a5;
  cp(0.006646431957750906) a0, a6;
  cp(0.003323215978875453) a0, a7;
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

qubit[8] pointer0;  // the pointer of effect 0
qubit[8] pointer1;  // the pointer of effect 1
qubit[8] pointer2;  // the pointer of effect 2
qubit[8] pointer3;  // the pointer of effect 3
qubit[7] pointer4;  // the pointer of effect 4
qubit[4] copy;  // one copy of the state at a time
bit[39] c;

qs_start_a pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7];
qs_start_a pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5], pointer1[6], pointer1[7];
qs_start_a pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5], pointer2[6], pointer2[7];
qs_start_b pointer3[0], pointer3[1], pointer3[2], pointer3[3], pointer3[4], pointer3[5], pointer3[6], pointer3[7];
qs_start_c pointer4[0], pointer4[1], pointer4[2], pointer4[3], pointer4[4], pointer4[5], pointer4[6];
for int i in [0:1585] {
  reset copy[0];
  reset copy[1];
  reset copy[2];
  reset copy[3];
  qs_prepare copy[0], copy[1], copy[2];
  qs_mark1 copy[0], copy[1];
  qs_add_a copy[0], pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5], pointer1[6], pointer1[7];
  qs_mark0 copy[1], copy[2];
  qs_add_a copy[1], pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7];
  qs_mark2 copy[1], copy[2];
  qs_add_a copy[1], pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5], pointer2[6], pointer2[7];
  qs_mark3 copy[0], copy[2];
  qs_add_b copy[0], pointer3[0], pointer3[1], pointer3[2], pointer3[3], pointer3[4], pointer3[5], pointer3[6], pointer3[7];
  qs_mark4 copy[0], copy[1], copy[2], copy[3];
  qs_add_c copy[3], pointer4[0], pointer4[1], pointer4[2], pointer4[3], pointer4[4], pointer4[5], pointer4[6];
}
qs_iqft8 pointer0[0], pointer0[1], pointer0[2], pointer0[3], pointer0[4], pointer0[5], pointer0[6], pointer0[7];
qs_iqft8 pointer1[0], pointer1[1], pointer1[2], pointer1[3], pointer1[4], pointer1[5], pointer1[6], pointer1[7];
qs_iqft8 pointer2[0], pointer2[1], pointer2[2], pointer2[3], pointer2[4], pointer2[5], pointer2[6], pointer2[7];
qs_iqft8 pointer3[0], pointer3[1], pointer3[2], pointer3[3], pointer3[4], pointer3[5], pointer3[6], pointer3[7];
qs_iqft7 pointer4[0], pointer4[1], pointer4[2], pointer4[3], pointer4[4], pointer4[5], pointer4[6];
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
c[24] = measure pointer3[0];
c[25] = measure pointer3[1];
c[26] = measure pointer3[2];
c[27] = measure pointer3[3];
c[28] = measure pointer3[4];
c[29] = measure pointer3[5];
c[30] = measure pointer3[6];
c[31] = measure pointer3[7];
c[32] = measure pointer4[0];
c[33] = measure pointer4[1];
c[34] = measure pointer4[2];
c[35] = measure pointer4[3];
c[36] = measure pointer4[4];
c[37] = measure pointer4[5];
c[38] = measure pointer4[6];
