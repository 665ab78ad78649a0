"""Users' text, made safe to show on one line of a program, table or page."""


def one_line(text: str, *, ascii_only: bool = False) -> str:
    """Spell line breaks and other control characters as escapes, so that they cannot act."""
    return "".join(
        character
        if character.isprintable() and (character.isascii() or not ascii_only)
        else character.encode("unicode_escape").decode()
        for character in text
    )
