"""The fermionic operators of OpenFermion, PennyLane and ffsim as entries of a spec."""

from typing import Any

from qasmshadow.spec.objects.paulis import number_weight, qubit_number


def openfermion_entry(value: Any, place: str) -> dict[str, Any] | None:
    """A FermionOperator, or an InteractionOperator or another tensor of its kind."""
    if type(value).__name__ == "FermionOperator":
        terms = list(value.terms.items())
    elif hasattr(value, "n_body_tensors"):
        terms = [(factors, value[factors]) for factors in value]
    else:
        return None
    return _entry([([(mode, "", creates) for mode, creates in factors], w) for factors, w in terms], place)


def pennylane_entry(value: Any, place: str) -> dict[str, Any]:
    """A FermiSentence or a FermiWord, which maps (position, mode) to "+" or "-"."""
    sentence = {value: 1} if type(value).__name__ == "FermiWord" else value
    terms = []
    for word, weight in sentence.items():
        terms.append(([(mode, "", sign == "+") for (_, mode), sign in sorted(word.items())], weight))
    return _entry(terms, place)


def ffsim_entry(value: Any, place: str) -> dict[str, Any] | None:
    """A FermionOperator, or a Hamiltonian that has one."""
    if hasattr(value, "_fermion_operator_"):
        value = value._fermion_operator_()
    if type(value).__name__ != "FermionOperator":
        return None
    terms = []
    for factors, weight in value.items():
        terms.append(([(orbital, "ab"[spin], creates) for creates, spin, orbital in factors], weight))
    # ffsim's circuits have all the α modes before the β ones.
    return _entry(terms, place) | {"spin_order": "blocked"}


def _entry(terms: list[tuple[list[tuple[Any, str, bool]], Any]], place: str) -> dict[str, Any]:
    """From products of (index, spin, whether it creates), with their weights."""
    listed = []
    for factors, weight in terms:
        words = [
            f"{qubit_number(index, place)}{spin}{'^' * bool(creates)}" for index, spin, creates in factors
        ]
        listed.append((" ".join(words), number_weight(weight, place)))
    return {"fermionic": listed}
