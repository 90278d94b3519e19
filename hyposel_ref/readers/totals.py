"""Rows that sum up the others. A label alone proves little: "Total" is also a brand."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array
from hyposel_ref.readers.cells import TOTAL, tidy
from hyposel_ref.readers.grid import Block
from hyposel_ref.readers.sheet import Sheet
from hyposel_ref.readers.source import doubt
from hyposel_ref.words import quoted

SUMS = r"\w*totals?|totale|totaal|sum|\w*summe|suma|somme|\w*gesamt\w*|ergebnis|all|overall"
STATISTICS = r"mean|average|avg|median|mittelwert|moyenne|st\.? ?d(?:ev)?|standard deviation"
STATISTIC = re.compile(rf"\b(?:{STATISTICS})\b", re.IGNORECASE)
SUMMARY = re.compile(rf"(?:(?:grand|sub)[- ])?(?:{SUMS}|{STATISTICS})[ .:=]*", re.IGNORECASE)
# Such as "East Total", "All regions" or "Average weight".
LABEL = re.compile(rf"\b(?:{SUMS}|{STATISTICS})\b", re.IGNORECASE)
HINT = re.compile("tota|sum|somme|gesamt|ergebnis|all|mean|av|median|mittel|moyenne|st")
LETTER = re.compile("[a-df-zA-DF-Z]")
LABEL_COLUMNS = 8
# A summary is expected within so many rows of the end.
FOOTER_ROWS = 8
# A total of rounded numbers may miss their sum by this share.
ROUNDING = 0.002
# A row without a label is suspected if it sums up so many, unless it is a whole number this small.
UNLABELLED_ROWS, SMALL = 3, 20


@dataclass
class Totals:
    """Gathers the labelled rows of each block, then decides which of them are no data."""

    sheet: Sheet
    # By the row's position among all rows of data: its label and its place.
    labelled: dict[int, tuple[str, int]] = field(default_factory=dict)
    rows: int = 0
    last_places: Sequence[int] = ()

    def note(self, block: Block) -> dict[int, int]:
        """Remember the labelled rows; return the label's column by the row's position in the block."""
        found: dict[int, int] = {}
        for column in range(min(self.sheet.width, LABEL_COLUMNS) if self.sheet.width > 1 else 0):
            cells = block.column(column)
            joined = " ".join(cells)
            if LETTER.search(joined) and HINT.search(joined.lower()):
                labels = {cell for cell in set(cells) if len(cell) < 60 and LABEL.search(cell)}
                found |= {at: column for at, cell in enumerate(cells) if cell in labels}
        for at, column in found.items():
            self.labelled[self.rows + at] = tidy(block.rows[at][column]), block.places[at]
        self.rows += len(block.rows)
        self.last_places = [*self.last_places, *block.places[-3:]][-3:]
        return found

    def among(self, amounts: Array | None, labelled_only: bool) -> list[int]:
        """Return the rows that sum up others, or ask about one that probably does."""
        if self.sheet.source.footer is not None:
            return []
        uses = Counter(label.casefold() for label, _ in self.labelled.values())
        knows = self.sheet.expected.knows or (lambda label: False)
        labels = ((row, label) for row, (label, _) in sorted(self.labelled.items()))
        lone = {row: x for row, x in labels if uses[x.casefold()] == 1 and not knows(x)}
        last = [self.rows - 1] if TOTAL.fullmatch(lone.get(self.rows - 1, "")) else []
        if amounts is None:
            return last
        rows = [row for row in sorted(self.labelled) if not np.isnan(amounts[row])]
        for totals in (rows, [row for row in rows if row == self.rows - 1]):
            if totals and _all_add_up(np.nan_to_num(amounts), totals):
                return totals
        for row in (row for row in rows if row >= max(2, self.rows - FOOTER_ROWS)):
            if row in lone and row not in last and _is_summary(lone[row], amounts, row, rows):
                what = f"the row {quoted(lone[row])}"
                raise self._doubt(self.labelled[row][1], what, self.rows - row)
        if not (labelled_only or last):
            self._check_unlabelled(np.nan_to_num(amounts))
        return last

    def _check_unlabelled(self, amounts: Array) -> None:
        others, last = amounts[:-1], amounts[-1]
        if np.count_nonzero(others) < UNLABELLED_ROWS:
            return
        before, above, place = self.last_places
        # Sums of numbers of both signs, and of small whole ones, agree by chance.
        telling = (abs(last) > SMALL or last % 1) and abs(last) > abs(others).max()
        if telling and math.isclose(last, others.sum()):
            raise self._doubt(place, f"{last:g} is the sum of the rows above, so it", 1)
        if place - above > above - before and math.isclose(last, others.mean(), rel_tol=ROUNDING):
            raise self._doubt(place, f"{last:g} stands apart and is the mean, so it", 1)

    def _doubt(self, place: int, what: str, rows: int) -> InputError:
        option = self.sheet.source.option("footer")
        either = f"{option} {rows} to leave it out", f"{option} 0 to keep it"
        return doubt(self.sheet.where(place), f"{what} may be a summary or data", *either)


def _is_summary(label: str, amounts: Array, row: int, labelled: list[int]) -> bool:
    """Recognise a bare label that no data follow, or a mean or median that is one."""
    if SUMMARY.fullmatch(label) and (row + 1 in labelled or not np.nansum(amounts[row + 1 :])):
        return True
    above, room = amounts[:row][~np.isnan(amounts[:row])], 0.05 if amounts[row] % 1 else 0.5
    figures = [above.mean(), np.median(above)] if above.size and STATISTIC.search(label) else []
    return any(math.isclose(amounts[row], x, rel_tol=ROUNDING, abs_tol=room) for x in figures)


def _all_add_up(amounts: Array, rows: list[int]) -> bool:
    """Say whether each of these rows is the sum of its group above or below, or of all others."""
    data = amounts.copy()
    data[rows] = 0
    running = np.concatenate([[0], np.cumsum(data)])
    edges = np.array([-1, *rows, len(amounts)])
    groups = running[edges[1:]] - running[edges[:-1] + 1]
    room: dict[str, Any] = {"rtol": ROUNDING, "atol": 1e-9 * np.abs(data).sum()}
    is_grand = np.isclose(running[-1], amounts[rows], **room)
    above, below = (np.isclose(sums, amounts[rows], **room) for sums in (groups[:-1], groups[1:]))
    # One subtotal alone, equal neighbours and zeros are no evidence.
    if len(rows) > 1:
        fits = any((is_grand | x).all() for x in (above, below))
    else:
        fits = is_grand[0] and (rows[0] == 0 or not data[rows[0] :].any())
    return bool(fits and amounts[rows].any() and np.count_nonzero(data) > len(rows))
