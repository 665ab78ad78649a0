"""What the copies of one section undergo: rotations, and the readings of their flags by the adders."""

from qasmshadow.verify.adders.arithmetic import Flag
from qasmshadow.verify.adders.events import ROTATION, Event, Operand, X, Y, Z
from qasmshadow.verify.frame import Frame, Virtuals, rows_of
from qasmshadow.verify.paulis import Clashes, Pauli, Qubits, Rotation, negated, sign_of, times
from qasmshadow.verify.terms import Term
from qasmshadow.verify.verdicts import NotProved


class Copies:
    """First `apply` and `read` in the program's order, then `find_flags`. The adders then fill those in."""

    def __init__(self, noise: float) -> None:
        self.frame = Frame(Virtuals(noise), rows_of)
        # For each reading, its flag, and the value of that for which the letter that was read is −1.
        self.flags: dict[Rotation, tuple[Flag, bool]] = {}
        self._readings: set[Rotation] = set()
        # Each rotation, and each flag at its first reading.
        self._history: list[tuple[Rotation, Flag | None]] = []

    def apply(self, event: Event) -> None:
        """A rotation of one qubit, or a gate between two."""
        if event.kind == ROTATION:
            ((qubit, letter),) = event.operands
            angle = event.angle if letter > 0 else -event.angle
            self.frame.gate("r" + " xyz"[abs(letter)], (qubit,), angle, event.line)
            return
        if len(event.operands) > 2:
            raise NotProved("this Toffoli gate is no part of an adder.", event.line)
        images = list(map(self._image, event.operands))
        for (qubit, letter), other in zip(event.operands, reversed(images), strict=True):
            rows = self.frame.of(qubit)
            for row, row_letter in enumerate((X, Z)):
                if abs(letter) != row_letter:
                    rows[row] = times(rows[row], other)

    def read(self, operand: Operand, line: int) -> Rotation:
        """Note that a gate of an adder is controlled by this letter. Returns the key to `flags`."""
        reading = Rotation(self._image(operand), 0, 0.0, 0.0, line)
        self.frame.append(reading)
        self._readings.add(reading)
        return reading

    def find_flags(self) -> None:
        """Readings of one Pauli find one value, as long as all between them commutes with it."""
        clashes = Clashes()
        latest: dict[tuple[Qubits, Qubits], tuple[int, Flag, int]] = {}
        for rotation in self.frame.settled():
            pauli = rotation.pauli
            if rotation not in self._readings:
                clashes.add(pauli)
                self._history.append((rotation, None))
                continue
            if pauli[:2] not in latest or clashes.any(pauli, latest[pauli[:2]][0]):
                flag, sign = Flag(), sign_of(pauli)
                self._history.append((rotation, flag))
            else:
                _, flag, sign = latest[pauli[:2]]
            latest[pauli[:2]] = clashes.add(pauli), flag, sign
            flag.reads += 1
            self.flags[rotation] = flag, sign_of(pauli) == sign

    def terms(self) -> list[Term]:
        """A flag that adds s to a counter adds s/2, and −s/2 times its Pauli. The weights count halves."""
        terms = []
        for rotation, flag in self._history:
            if flag is None:
                terms.append(Term(rotation.pauli, rotation.angle, {}, rotation.slack, rotation.line))
                continue
            weights = {(number, 0): -float(amount) for number, amount in flag.additions.items() if amount}
            terms.append(Term(rotation.pauli, flag.phase, weights, 1e-15 * abs(flag.phase), rotation.line))
        return terms

    def _image(self, operand: Operand) -> Pauli:
        qubit, letter = operand
        x, z = self.frame.of(qubit)
        image = times(x, z, 1) if abs(letter) == Y else x if abs(letter) == X else z
        return image if letter > 0 else negated(image)
