"""The gates that files use without defining them. Global phases are those of Qiskit and Braket."""

from collections.abc import Callable
from dataclasses import dataclass
from math import pi

from qasmshadow.ir.steps import Step, controlled, inverted, moved

Steps = list[Step]


@dataclass(frozen=True, slots=True)
class BuiltinGate:
    parameters: int
    qubits: int
    # From the parameters to steps on the qubits 0, 1, …
    steps: Callable[..., Steps]


def _on(name: str, qubit: int = 0, angle: float | None = None) -> Step:
    return Step(name, (qubit,), angle)


def _cx(control: int, target: int) -> Step:
    return Step("x", (target,), None, (control,))


def _phase(angle: float) -> Step:
    return Step("gphase", (), angle)


def _around(turn: Steps, inner: Steps) -> Steps:
    return [*turn, *inner, *inverted(turn)]


def _fixed(*steps: Step) -> BuiltinGate:
    return BuiltinGate(0, 1 + max(max(step.targets, default=0) for step in steps), lambda: list(steps))


def _rotation(name: str) -> BuiltinGate:
    return BuiltinGate(1, 1, lambda angle: [_on(name, 0, angle)])


def _with_controls(count: int, base: BuiltinGate) -> BuiltinGate:
    targets = range(count, count + base.qubits)
    return BuiltinGate(
        base.parameters,
        targets.stop,
        lambda *angles: controlled(moved(base.steps(*angles), targets), *range(count)),
    )


def _u(theta: float, phi: float, lam: float, gamma: float = 0.0) -> Steps:
    return [_on("rz", 0, lam), _on("ry", 0, theta), _on("rz", 0, phi), _phase(phi / 2 + lam / 2 + gamma)]


def _r(theta: float, phi: float) -> Steps:
    return _around([_on("rz", 0, -phi)], [_on("rx", 0, theta)])


def _pair_rotation(letters: str, angle: float) -> Steps:
    turn = [
        _on("h", qubit) if letter == "x" else _on("rx", qubit, pi / 2)
        for qubit, letter in enumerate(letters)
        if letter != "z"
    ]
    return _around(turn, [Step("rzz", (0, 1), angle)])


def _pair(letters: str) -> BuiltinGate:
    return BuiltinGate(1, 2, lambda angle: _pair_rotation(letters, angle))


def _xx_yy_zz(*angles: float) -> Steps:
    return [
        step for axis, angle in zip("xyz", angles, strict=False) for step in _pair_rotation(axis * 2, angle)
    ]


def _phased_swap(angle: float) -> Steps:
    return [Step("rzz", (0, 1), angle), _phase(angle / 2), *_SWAP]


def _molmer_sorensen(phi_0: float, phi_1: float, theta: float) -> Steps:
    return _around([_on("rz", 0, -phi_0), _on("rz", 1, -phi_1)], _pair_rotation("xx", theta))


def _phase_on(*zeros: int) -> BuiltinGate:
    flips = [_on("x", qubit) for qubit in zeros]
    return BuiltinGate(1, 2, lambda angle: _around(flips, [Step("p", (1,), angle, (0,))]))


def _quarter_turns(target: int, *controls: int) -> Steps:
    """T and its inverse in turn, with a flip by each control between them."""
    steps = [_on("t", target)]
    for number, control in enumerate(controls):
        steps += [_cx(control, target), _on("t" if number % 2 else "tdg", target)]
    return steps


_SWAP = [_cx(0, 1), _cx(1, 0), _cx(0, 1)]
_RC3X_END = _around([_on("h", 3)], _quarter_turns(3, 2))

_GATES = {
    **{name: _fixed(_on(name)) for name in ("x", "y", "z", "h", "s", "sdg", "t", "tdg")},
    **{name: _rotation(name) for name in ("rx", "ry", "rz", "p")},
    **{f"r{letters}": _pair(letters) for letters in ("xx", "yy", "zz", "zx")},
    "id": BuiltinGate(0, 1, list),
    "delay": BuiltinGate(1, 1, lambda _: []),
    "gphase": BuiltinGate(1, 0, lambda angle: [_phase(angle)]),
    "sx": _fixed(_on("rx", 0, pi / 2), _phase(pi / 4)),
    "sxdg": _fixed(_on("rx", 0, -pi / 2), _phase(-pi / 4)),
    "u2": BuiltinGate(2, 1, lambda phi, lam: _u(pi / 2, phi, lam)),
    "u3": BuiltinGate(3, 1, _u),
    "r": BuiltinGate(2, 1, _r),
    "cu": _with_controls(1, BuiltinGate(4, 1, _u)),
    "swap": _fixed(*_SWAP),
    "cswap": _fixed(*_around([_cx(2, 1)], [Step("x", (2,), None, (0, 1))])),
    "iswap": _fixed(*_phased_swap(pi / 2)),
    "ecr": _fixed(*_pair_rotation("zx", pi / 2), _on("x")),
    "rccx": _fixed(*_around([_on("h", 2)], _quarter_turns(2, 1, 0, 1))),
    "rc3x": _fixed(*_RC3X_END, _cx(0, 3), *_quarter_turns(3, 1, 0, 1), *_RC3X_END),
    # Braket
    "pswap": BuiltinGate(1, 2, _phased_swap),
    "xy": BuiltinGate(1, 2, lambda angle: _xx_yy_zz(-angle / 2, -angle / 2)),
    "cphaseshift00": _phase_on(0, 1),
    "cphaseshift01": _phase_on(0),
    "cphaseshift10": _phase_on(1),
    "gpi": BuiltinGate(1, 1, lambda phi: _around([_on("rz", 0, -phi)], [_on("x")])),
    "gpi2": BuiltinGate(1, 1, lambda phi: _r(pi / 2, phi)),
    "ms": BuiltinGate(3, 2, _molmer_sorensen),
    # pytket's hqslib1.inc
    "ZZ": _fixed(Step("rzz", (0, 1), pi / 2)),
    "Rxxyyzz": BuiltinGate(3, 2, _xx_yy_zz),
}
_GATES |= {
    f"c{name}": _with_controls(1, _GATES[name])
    for name in ("x", "y", "z", "h", "s", "sdg", "sx", "rx", "ry", "rz", "p", "u3")
}
_GATES |= {
    "ccx": _with_controls(2, _GATES["x"]),
    "ccz": _with_controls(2, _GATES["z"]),
    "c3x": _with_controls(3, _GATES["x"]),
    "c4x": _with_controls(4, _GATES["x"]),
    "c3sqrtx": _with_controls(3, _GATES["sx"]),
}
_OTHER_NAMES = {
    "id": "i",
    "delay": "u0",
    "sdg": "si",
    "tdg": "ti",
    "sx": "v",
    "sxdg": "vi",
    "rz": "Rz",
    "p": "u1 phase phaseshift",
    "u3": "U u",
    "r": "prx U1q",
    "cx": "CX cnot",
    "cp": "cu1 cphase cphaseshift",
    "csx": "cv",
    "ccx": "ccnot",
    "rxx": "xx",
    "ryy": "yy",
    "rzz": "zz RZZ",
}
LIBRARY = _GATES | {other: _GATES[name] for name, others in _OTHER_NAMES.items() for other in others.split()}

# Files declare these as opaque, though their meaning is settled.
SETTLED_OPAQUE = frozenset(("delay", "Rz", "U1q", "ZZ", "RZZ", "Rxxyyzz"))
# The OpenQASM 3 specification gives these other global phases than Qiskit and Braket do.
DISPUTED_PHASE = frozenset(("U", "u2", "u3"))
