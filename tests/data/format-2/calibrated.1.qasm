OPENQASM 3.0;
// qasmshadow program a31650256cd89993 (version 0.1.0)
// Shadow tomography: 1 effects on 2 copies of a state, algorithm rotation, layout read-once.
// This is program 1 (calibration) of a set of 3, numbered from 0.
// Output: 2 bits, a group an effect. A group's outcome is its number of ones.
// Small angles carry the signal: do not drop or round them.
// Decode with `qasmshadow decode` and the manifest, the first program's name followed by .json.
include "stdgates.inc";

bit[2] c;

reset $0;
reset $0;
reset $2;
rz(1.5707963267948966) $1;
sx $1;
rz(0.7853981633974483) $2;
sx $2;
cz $1, $2;
rz(0.0) $2;
sx $2;
rz(2.8797932657906435) $2;
sx $2;
cz $1, $2;
rz(1.5707963267948966) $3;
sx $3;
cz $3, $2;
rz(3.141592653589793) $2;
sx $2;
rz(2.8797932657906435) $2;
sx $2;
cz $3, $2;
reset $2;
rz(0.7853981633974483) $2;
sx $2;
cz $1, $2;
rz(0.0) $2;
sx $2;
rz(2.8797932657906435) $2;
sx $2;
cz $1, $2;
cz $3, $2;
rz(3.141592653589793) $2;
sx $2;
rz(2.8797932657906435) $2;
sx $2;
cz $3, $2;
rz(-1.5707963267948966) $1;
sx $1;
rz(-1.5707963267948966) $3;
sx $3;
c[0] = measure $1;
c[1] = measure $3;
