"""A file that is written differently, and means the same, passes."""

import re
import struct

import pytest

from qasmshadow.verify.couplings import check_couplings
from tests.verify.files import ALGORITHMS, ROWS, checks_of, layouts_of, reading_of, small, written

_NUMBER = re.compile(r"(?:(?<=\()|(?<=double ))-?\d+\.\d+(?:e[-+]\d+)?")


def commented(text, marker):
    return "".join(f'{line} {marker} x q[0]; }} "\n{marker} reset copy[1];\n\n' for line in text.splitlines())


def respaced(text):
    return "\r\n".join(
        line if '"' in line or "//" in line else "\t " + re.sub(r"([,(])", r" \1  ", line) + "  "
        for line in text.splitlines()
    )


def renamed(text):
    names = r"(?<![\"\w])(qs_\w+|pointer\d*|copy|copies|total|a\d+|[cikq]|(?<=%)v\d+|loop\d+|main)\b(?!\")"
    return re.sub(names, r"my_\1", text)


def respelled(text):
    return _NUMBER.sub(lambda number: f"{float(number[0]):.14e}", text)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("target", ROWS)
def test_every_layout_passes_as_written_and_as_reworded(target, algorithm, tmp_path):
    for layout in layouts_of(target, algorithm):
        artifact = small(target, layout, algorithm)
        text = artifact.text()
        reworded = commented(respaced(renamed(respelled(text))), ";" if ROWS[target].is_qir else "//")
        for version in (text, reworded):
            reading = reading_of(artifact, tmp_path, version)
            assert reading.fault is None, (layout, reading.fault.line)
            assert check_couplings(artifact, reading.couplings.by_effect(), False).status == "passed"


def one_line(text):
    return re.sub(r"//.*", "", text).replace("\n", " ")


def with_parameter(text):
    angle = re.search(r"crz\((.*)\)", text)[1]
    text = text.replace(f"crz({angle})", "crz(2 * half)").replace("gate qs_turn", "gate qs_turn(half)")
    return text.replace("  qs_turn", "  qs_turn(pi / 12)")


def loop_written_out(text):
    return re.sub(r"for int i in \[0:1\] \{(.*?)\n\}", r"\1\1", text, flags=re.DOTALL)


def loop_split(text):
    halves = r"for int j in [5:5] {\1\n}\nfor int j in [9:-2:8] {\1\n}"
    return re.sub(r"for int i in \[0:1\] \{(.*?)\n\}", halves, text, flags=re.DOTALL)


def in_hexadecimal(text):
    return _NUMBER.sub(lambda number: "0x" + struct.pack(">d", float(number[0])).hex().upper(), text)


def functions_last(text):
    functions = re.findall(r"define void.*?\n\}\n", text, flags=re.DOTALL)
    return re.sub(r"define void.*?\n\}\n", "", text, flags=re.DOTALL) + "".join(functions)


REWRITES = {
    "one line": ("qasm3", one_line),
    "a token a line": ("qasm2", lambda text: one_line(text).replace(" ", "\n")),
    "block comments": ("qasm3-flat", lambda text: text.replace("h p", "/* {;\nx copy[0];\n*/ h /**/ p")),
    "a parameter": ("qasm3", with_parameter),
    "a loop written out": ("qasm3", loop_written_out),
    "a loop split": ("qasm3", loop_split),
    "a call inlined": ("qasm3-indexed", lambda text: text.replace("  qs_read ", "  h ")),
    "an index rearranged": ("qasm3-indexed", lambda text: text.replace("c[k + 3]", "c[5 - (2 - k)]")),
    "hexadecimal angles": ("qir-adaptive", in_hexadecimal),
    "calls over two lines": ("qir-adaptive", lambda text: text.replace(", %Qubit* int", ",\n%Qubit* int")),
    "functions last": ("qir-looped", functions_last),
    "another comparison": ("qir-looped", lambda text: text.replace("icmp slt", "icmp ne")),
}


@pytest.mark.parametrize("name", REWRITES)
def test_a_rewritten_file_passes_every_check(name, tmp_path, monkeypatch):
    monkeypatch.setattr("qasmshadow.verify.round_trip.SHOTS", (100,))
    target, rewrite = REWRITES[name]
    artifact = small(target)
    checks = checks_of(written(artifact, tmp_path, rewrite(artifact.text())))
    assert [check for check in checks.values() if check.status != "passed"] == []
