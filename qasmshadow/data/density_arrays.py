"""From the estimates of a density matrix's real numbers to the whole array."""

import re
from collections.abc import Mapping

import numpy as np

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

_ELEMENT = re.compile(r"(Re |Im )?(.*)\[(\d+,\d+|\d+,\d+,\d+,\d+)\]")


def density_array(name: str, values: Mapping[str, float]) -> ComplexArray:
    """Hermitian, and with four indices antisymmetric in the first two and in the last two.

    >>> density_array("D", {"D[0,0]": 1, "Re D[0,1]": 2, "Im D[0,1]": 3, "D[1,1]": 4}).tolist()
    [[(1+0j), (2+3j)], [(2-3j), (4+0j)]]
    """
    matches = list(filter(None, map(_ELEMENT.fullmatch, values)))
    elements = [match for match in matches if match[2] == name]
    if not elements:
        known = ", ".join(map(excerpt, dict.fromkeys(match[2] for match in matches))) or "none"
        raise InputError(
            f"there is no density matrix {excerpt(name)} among the estimates. They hold: {known}."
        )
    indices = np.array([match[3].split(",") for match in elements]).astype(np.int64)
    size, half = int(indices.max()) + 1, indices.shape[1] // 2
    if len(elements) != (size if half == 1 else size * (size - 1) // 2) ** 2:
        raise InputError(f"some elements of {excerpt(name)} have no estimate, so there is no array.")
    parts = {None: 0.5, "Re ": 1, "Im ": 1j}
    array = np.zeros((size,) * 2 * half, complex)
    np.add.at(array, tuple(indices.T), [parts[match[1]] * values[match[0]] for match in elements])
    array = array + array.transpose(np.roll(range(2 * half), half)).conj()
    if half == 2:
        array = array - array.swapaxes(0, 1)
        array = array - array.swapaxes(2, 3)
    return np.asarray(array)
