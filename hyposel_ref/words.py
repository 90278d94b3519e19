"""Pieces of messages."""


def counted(number: int, noun: str, plural: str = "") -> str:
    """Return "1 sample" or "2,000 samples"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def quoted(text: str) -> str:
    """Return the start of a user's text, in quotes."""
    text = text.strip()
    return repr(text[:40] + "…" * (len(text) > 40))
