"""What the adders do, followed for all values of the flags and counters at once.

On a basis state an adder entangles nothing: each qubit is in one of a few states, and which one is a Boolean
function of the inputs. So is the phase. An addition is over when its flags will not be read again and its
ancillas are constant. The counters must then hold x + c + Σ s·flag, with a phase that is a sum over flags.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from qasmshadow.formats.listing import MEASURE
from qasmshadow.verify.adders import qubit_states
from qasmshadow.verify.adders.events import CONTROL, ROTATION, Event, Letter, Z
from qasmshadow.verify.adders.logic import FALSE, TRUE, Function, Logic
from qasmshadow.verify.adders.qubit_states import HALF_TURN, PHASE_BITS, State, eigenstate, expectation
from qasmshadow.verify.verdicts import Differs, NotProved

# Some seconds' work on one addition.
_MAX_WORK = 3_000_000
# Each takes two frames of Python's stack.
_MAX_VARIABLES = 420

# Each state of a qubit, with the condition under which it has it.
_Value = dict[State, Function]
# A constant, and what each variable adds to it.
_Sum = tuple[int, dict[int, int]]


@dataclass(eq=False)
class Flag:
    """A Pauli of a copy on which gates of the adders are controlled. Its value is 1 where that is −1."""

    # How often it is yet to be read.
    reads: int = 0
    # What a value of 1 adds to each counter, and to the phase.
    additions: defaultdict[int, int] = field(default_factory=lambda: defaultdict(int))
    phase: float = 0.0


class Arithmetic:
    """`counters` lists each counter's qubits from the lowest bit. Their values are along Z."""

    def __init__(self, counters: Sequence[Sequence[int]]) -> None:
        # What has been added to each counter whatever the flags.
        self.constants = [0] * len(counters)
        self._counters = counters
        self._counter_of = {qubit: number for number, qubits in enumerate(counters) for qubit in qubits}
        self._logic = Logic()
        # None for an ancilla that has been measured and is not followed further.
        self._values: dict[int, _Value | None] = {}
        self._sums: dict[tuple[tuple[Function, ...], tuple[Function, ...]], _Sum | None] = {}
        self._begin()

    def _begin(self) -> None:
        # By flag, or by qubit: a counter's first value, or an ancilla's outcome.
        self._variables: dict[Flag | int, Function] = {}
        self._phase = [FALSE] * PHASE_BITS
        self._varying: set[int] = set()
        self._open_flags = 0
        self._work_before = self._logic.work
        self._first_fault: Differs | None = None

    def state_of(self, ancilla: int) -> State | None:
        """Between additions."""
        value = self._values.get(ancilla, {eigenstate(Z): TRUE})
        return next(iter(value)) if value else None

    def apply(self, event: Event, flags: Sequence[tuple[Flag, bool]]) -> None:
        """An event on counters and ancillas. It also needs each of these flags to have the given value."""
        qubit, letter = event.operands[0]
        try:
            if event.kind == CONTROL:
                self._control(event, flags)
            elif event.kind == ROTATION:
                self._rotate(qubit, letter, event.angle)
            elif event.kind == MEASURE:
                self._measure(qubit, letter)
            else:
                self._discard(qubit)
            if self._logic.work > self._work_before + _MAX_WORK:
                raise NotProved("this addition is too involved to follow.")
        except (Differs, NotProved) as fault:
            fault.line = event.line
            raise self._first_fault or fault from None
        if self._variables and not self._open_flags:
            self._try_to_end(event.line, is_due=bool(flags))

    def require_ended(self, line: int, is_last: bool) -> None:
        """That no addition is under way. At the program's end an ancilla may still hold its own outcome."""
        if is_last:
            self._varying = {qubit for qubit in self._varying if not self._is_separate(qubit)}
        self._try_to_end(line, is_due=True)
        if self._first_fault:
            raise self._first_fault

    def _variable(self, key: Flag | int) -> Function:
        if key not in self._variables:
            if len(self._variables) == _MAX_VARIABLES:
                raise NotProved(f"this addition has more than {_MAX_VARIABLES} inputs and measurements.")
            self._variables[key] = self._logic.variable(len(self._variables))
            self._open_flags += isinstance(key, Flag)
        return self._variables[key]

    def _value(self, qubit: int) -> _Value:
        if qubit not in self._values:
            is_counter = qubit in self._counter_of
            self._values[qubit] = self._two_states(qubit, Z) if is_counter else {eigenstate(Z): TRUE}
        value = self._values[qubit]
        if value is None:
            raise NotProved("this uses an ancilla after a measurement that uncomputes nothing.")
        return value

    def _two_states(self, qubit: int, letter: Letter) -> _Value:
        """The letter's eigenstates, as a new variable chooses."""
        variable = self._variable(qubit)
        return {eigenstate(letter): self._logic.xor(variable, TRUE), eigenstate(-letter): variable}

    def _set(self, qubit: int, value: _Value) -> None:
        self._values[qubit] = value
        if len(value) > 1 and qubit not in self._counter_of:
            self._varying.add(qubit)
        else:
            self._varying.discard(qubit)

    def _add_phase(self, condition: Function, phase: int) -> None:
        if phase and condition > TRUE:
            self._phase = self._logic.plus(self._phase, condition, phase)

    def _control(self, event: Event, flags: Sequence[tuple[Flag, bool]]) -> None:
        logic, condition = self._logic, TRUE
        for flag, wanted in flags:
            variable = self._variable(flag)
            condition = logic.both(condition, variable if wanted else logic.xor(variable, TRUE))
            flag.reads -= 1
            self._open_flags -= not flag.reads
        targets = []
        for qubit, letter in event.operands:
            is_negative = self._is_negative(qubit, letter)
            if is_negative is None:
                targets.append((qubit, letter))
            else:
                condition = logic.both(condition, is_negative)
        if len(targets) > 1:
            raise NotProved("this entangles the qubits of an adder, though its inputs are basis states.")
        if not targets:
            self._add_phase(condition, HALF_TURN)
            return

        qubit, letter = targets[0]
        before, after = self._value(qubit), {}
        for state, holds in before.items():
            partner, phase = qubit_states.flipped(state, letter)
            if phase:
                self._add_phase(logic.both(holds, condition), phase)
            if state not in after:
                # A Pauli exchanges two states, and so their conditions.
                partner_holds = before.get(partner, FALSE)
                change = logic.both(condition, logic.xor(holds, partner_holds))
                after[state], after[partner] = logic.xor(holds, change), logic.xor(partner_holds, change)
        self._set(qubit, {state: holds for state, holds in after.items() if holds != FALSE})

    def _is_negative(self, qubit: int, letter: Letter) -> Function | None:
        """Where the letter is −1, if it always has a definite value."""
        value = self._value(qubit)
        positive, negative = eigenstate(letter), eigenstate(-letter)
        for state in value:
            if state not in (positive, negative):
                return None
        return value.get(negative, FALSE)

    def _rotate(self, qubit: int, letter: Letter, angle: float) -> None:
        if abs(abs(angle) - math.pi / 4) > 1e-14:
            raise Differs(f"this rotates an ancilla by {angle:.15g}, which is no part of a Toffoli gate.")
        value: _Value = {}
        for state, holds in self._value(qubit).items():
            new_state, phase = qubit_states.rotated(state, letter, 1 if angle > 0 else -1)
            self._add_phase(holds, phase)
            value[new_state] = holds
        self._set(qubit, value)

    def _measure(self, qubit: int, letter: Letter) -> None:
        """If both outcomes are equally likely whatever the inputs, the outcome leaves only a phase."""
        value = self._value(qubit)
        if qubit not in self._variables and all(expectation(state, letter) == 0 for state in value):
            outcomes = self._two_states(qubit, letter)
            for found in (letter, -letter):
                for state, holds in value.items():
                    condition = self._logic.both(holds, outcomes[eigenstate(found)])
                    self._add_phase(condition, qubit_states.phase_of_outcome(state, found))
            self._set(qubit, outcomes)
        else:
            self._discard(qubit)
            self._values[qubit] = None

    def _is_separate(self, qubit: int) -> bool:
        """Whether an ancilla's state depends on nothing but its own outcome."""
        value = self._values.get(qubit) or {}
        return len(value) < 2 or (len(value) == 2 and self._variables.get(qubit) in value.values())

    def _discard(self, qubit: int) -> None:
        if not self._is_separate(qubit):
            raise Differs("this ancilla still depends on the copies or on a counter, and so disturbs them.")
        self._values.pop(qubit, None)
        self._varying.discard(qubit)

    def _try_to_end(self, line: int, is_due: bool) -> None:
        """Gates of two additions may overlap, so a fault here is final only if no later try succeeds."""
        try:
            self._end()
        except Differs as fault:
            fault.line = line
            if is_due and not self._first_fault:
                self._first_fault = fault

    def _end(self) -> None:
        if self._varying:
            raise Differs("the addition that ends here does not restore its ancillas.")
        numbers = sorted({self._counter_of[key] for key in self._variables if key in self._counter_of})
        sums = {number: self._gain_of(number) for number in numbers}
        keys = list(self._variables)
        phase = self._as_sum(self._phase, [FALSE] * PHASE_BITS)
        if phase is None or any(keys[variable] in self._counter_of for variable in phase[1]):
            raise Differs("the addition that ends here leaves a phase that depends on its inputs.")

        for number, (constant, flags) in sums.items():
            self.constants[number] += constant
            for flag, amount in flags.items():
                flag.additions[number] += amount
            for qubit in self._counters[number]:
                del self._values[qubit]
        for variable, units in phase[1].items():
            flag_or_outcome = keys[variable]
            if isinstance(flag_or_outcome, Flag):
                flag_or_outcome.phase += units * math.pi / HALF_TURN
        if self._logic.work > _MAX_WORK:
            self._logic, self._sums = Logic(), {}
        self._begin()

    def _gain_of(self, number: int) -> tuple[int, Mapping[Flag, int]]:
        """What a counter has gained: a constant, and an amount for each flag."""
        qubits = self._counters[number]
        after = [self._is_negative(qubit, Z) for qubit in qubits]
        before = [self._variables[qubit] for qubit in qubits]
        bits = [bit for bit in after if bit is not None]
        gain = self._as_sum(bits, before) if len(bits) == len(qubits) else None
        keys = list(self._variables)
        amounts = {keys[variable]: amount for variable, amount in gain[1].items()} if gain else {}
        flags = {key: amount for key, amount in amounts.items() if isinstance(key, Flag)}
        if gain is None or len(flags) < len(amounts):
            raise Differs(f"the gates that end here do not add their flags to pointer {number}.")
        return gain[0], flags

    def _as_sum(self, after: list[Function], before: list[Function]) -> _Sum | None:
        """If `after` is `before` plus a constant plus multiples of variables, as numbers modulo 2^b.

        They are read off where at most one variable is 1, and the sum is then compared as a whole.
        """
        key = tuple(after), tuple(before)
        if key not in self._sums:
            logic, half = self._logic, 1 << len(after) - 1
            constant = logic.number(after)
            amounts = {}
            for variable in range(len(self._variables)):
                amount = logic.number(after, variable) - logic.number(before, variable) - constant
                if amount % (2 * half):
                    amounts[variable] = (amount + half) % (2 * half) - half
            total = [FALSE] * len(after)
            for variable, amount in amounts.items():
                total = logic.plus(total, logic.variable(variable), amount)
            total = logic.plus(total, TRUE, constant)
            for place, bit in enumerate(before):
                total = logic.plus(total, bit, 1 << place)
            self._sums[key] = (constant, amounts) if total == after else None
        return self._sums[key]
