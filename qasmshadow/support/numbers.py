"""Numbers as programs print them and people type them."""

import re

# Single-precision arithmetic leaves this much, which is mended in silence.
ROUNDING_ERROR = 1e-6

# Word processors and web pages put these for a minus.
MINUS_SIGNS = str.maketrans(dict.fromkeys("\u2212\u2013\u2010\u2011\ufe63\uff0d", "-"))


def number_in(text: str) -> complex | None:
    """The number that a text spells, real or complex, if it spells one.

    >>> number_in("-(0.5 + 2im)"), number_in("1.0D-3"), number_in("half")
    ((-0.5-2j), (0.001+0j), None)
    """
    if len(text) > 200 or "_" in text or not re.search(r"\d|nan|inf", text, re.IGNORECASE):
        return None
    compact = re.sub(r"\s*([-+()])\s*", r"\1", text.strip().translate(MINUS_SIGNS))
    compact = re.sub(r"(?<=[\d.])[dD](?=[-+]?\d)", "e", compact)
    sign = -1 if compact.startswith("-(") else 1
    try:
        number = complex(re.sub(r"^[-+](?=\()", "", re.sub(r"(?:im|i)(?=\)?$)", "j", compact)))
    except ValueError:
        return None
    return -number if sign < 0 else number
