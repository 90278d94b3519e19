"""The account of what was read from a file."""

from collections import Counter
from dataclasses import dataclass, field


@dataclass
class Reading:
    """Every row of a file is its header, or is counted in ``rows`` or in ``skipped``.

    Attributes:
        column, counts: The columns that were read: by name, or else by number from 1.
        rows: How many rows were used.
        values: How many observations, or candidates, those rows stand for.
        skipped: How many rows were left out, by reason.
        unknown: How many of the observations have an outcome that no candidate knows.
    """

    sheet: str | None = None
    column: str | None = None
    counts: str | None = None
    header: bool = False
    rows: int = 0
    values: int = 0
    skipped: Counter[str] = field(default_factory=Counter)
    unknown: int = 0
