"""Pieces of messages."""


def counted(number: int, noun: str, plural: str = "") -> str:
    """Return "1 sample" or "2,000 samples"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def quoted(text: str) -> str:
    """Return the start of a user's text, in quotes."""
    text = text.strip()
    return repr(text[:40] + "…" * (len(text) > 40))


def percent(share: float, decimals: int = 1) -> str:
    """Print a share, which is 0% or 100% only if it is all or nothing."""
    unit = 10.0 ** -(decimals + 2)
    text = f"{share:.{decimals}%}"
    # What a sum of doubles misses 0 or 1 by is no share.
    if float(text[:-1]) == 0 and share > 1e-12:
        return f"under {unit:.{decimals}%}"
    if float(text[:-1]) == 100 and share < 1 - 1e-12:
        return f"over {1 - unit:.{decimals}%}"
    return text
