"""The lines of LLVM text that QIR programs are made of, with typed or with opaque pointers."""

import re
import struct

from qasmshadow.formats.source import Unreadable
from qasmshadow.support.text import excerpt

_NAME = r'(?:[-\w$.]+|"[^"]*")'
_VALUE = rf"(?:%{_NAME}|-?\d{{1,19}})"
_POINTER = rf"(?:ptr|%{_NAME}\*)"

TYPE = re.compile(rf"%{_NAME}=type opaque")
TEXT_CONSTANT = re.compile(rf'(@{_NAME})=(?:\w+ )*constant\[(\d+) x i8\]c"([^"]*)\\00"(?:,align \d+)?')
DEFINE = re.compile(rf"define (?:\w+ )*?(\w+) @({_NAME})\((.*)\)([^{{]*)\{{")
DECLARE = re.compile(rf"declare (\w+) @({_NAME})\((.*)\)(.*)")
ATTRIBUTES = re.compile(r"attributes (#\d+)=\{(.*)\}")
METADATA = re.compile(r"(![\w.]+)=!\{(.*)\}")
IGNORED = re.compile(r'(?:source_filename|target \w+)="[^"]*"')

LABEL = re.compile(rf"({_NAME}):")
CALL = re.compile(rf"(?:(%{_NAME})=)?(?:tail )?call (\w+) @({_NAME})\((.*)\)(?:#\d+)?")
PHI = re.compile(rf"(%{_NAME})=phi i64\[({_VALUE}),%({_NAME})\],\[({_VALUE}),%({_NAME})\]")
ARITHMETIC = re.compile(rf"(%{_NAME})=(add|sub|mul) (?:n[su]w )*i64 ({_VALUE}),({_VALUE})")
CAST = re.compile(rf"(%{_NAME})=(?:zext (i1) ({_VALUE}) to i64|inttoptr i64 ({_VALUE}) to ({_POINTER}))")
COMPARE = re.compile(rf"(%{_NAME})=icmp ([su]l[te]|ne) i64 ({_VALUE}),({_VALUE})")
JUMP = re.compile(rf"br label %({_NAME})")
BRANCH = re.compile(rf"br i1 (%{_NAME}),label %({_NAME}),label %({_NAME})")
RETURN = re.compile(r"ret (void|i64 -?\d+)")

POINTER = re.compile(
    rf"({_POINTER}) ?(?:(?:writeonly|readonly|nonnull) )*"
    rf"(?:null|(%{_NAME})|inttoptr\(i64 (\d{{1,19}}) to \1\))"
)
INTEGER = re.compile(rf"i64 ({_VALUE})")
GLOBAL = re.compile(
    rf"ptr (@{_NAME})|i8\*getelementptr(?: inbounds)?\((\[\d+ x i8\]),\2\*(@{_NAME}),i\d\d 0,i\d\d 0\)"
)

_DOUBLE = re.compile(r"double (?:0x([0-9A-Fa-f]{1,16})|([-+]?\d+\.\d*(?:[eE][-+]?\d+)?))")
_CODE = re.compile(r'(?:[^;"]+|"[^"]*"?)*')
_SPACE = re.compile(r'("[^"]*")|\s*([][(){}=,*:])\s*|\s+')
_ARGUMENT = re.compile(r"(?:[^,()]+|\([^()]*\))+")


def tidy(line: str) -> str:
    """A line without its comment, and with only the spaces that part two words."""
    code = _CODE.match(line)
    return _SPACE.sub(lambda found: found[1] or found[2] or " ", code[0].strip() if code else "")


def arguments_of(text: str) -> list[str]:
    arguments = _ARGUMENT.findall(text)
    if ",".join(arguments) != text:
        raise unreadable(text, "a list of arguments")
    return arguments


def double_of(argument: str) -> float:
    found = _DOUBLE.fullmatch(argument)
    if not found:
        raise unreadable(argument, "a constant angle")
    return float(found[2] or struct.unpack(">d", bytes.fromhex(found[1].zfill(16)))[0])


def unreadable(found: str, wanted: str) -> Unreadable:
    return Unreadable(f"found {excerpt(found)}, where {wanted} belongs.")
