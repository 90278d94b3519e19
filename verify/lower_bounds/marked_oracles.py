"""The hard oracles of the lower bound on queries, in fractions."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, product
from typing import Any

from verify.engine.claim import claim, control
from verify.evidence.exact import for_each
from verify.evidence.record import Record

LOW, HIGH = Fraction(1, 4), Fraction(1, 2)
# The candidate 0 is a row, so it is no place.
NO_MARK = 0
SIZES = [(rows, n - rows) for n in range(2, 7) for rows in range(1, n)]

Table = list[list[Fraction]]


def entry(rows: Any, i: Any, j: Any, mark_of_j: Any, mark: Fraction = HIGH) -> Fraction:
    """Return ŵ(i→j). The first candidates are the rows, and the others the places."""
    if i == j:
        return Fraction(0)
    if i < rows <= j:
        return (LOW + HIGH) / 2
    return mark if j < rows <= i and mark_of_j == i else LOW


def marked_oracle(n: int, marks: Sequence[int], mark: Fraction = HIGH) -> Table:
    """Return ŵ for one row to each entry of ``marks``."""
    padded = [*marks, *[NO_MARK] * (n - len(marks))]
    return [[entry(len(marks), i, j, padded[j], mark) for j in range(n)] for i in range(n)]


def suited(w: Table, best: int) -> set[int]:
    """Return the answers that are within 2·Ŵ(best) of the best."""
    level = max(row[best] for row in w)
    return {j for j in range(len(w)) if w[best][j] + w[j][best] <= 2 * level}


@claim(
    "lower-bounds.marked-oracles",
    "exhaustive",
    "For n ≤ 6, every split into rows and places, and all marks: no row suits the place of its "
    "mark, no place suits a row whose mark is erased, and erasing it changes only one pair.",
    control("a mark is no higher than the way back", mark=(LOW + HIGH) / 2),
)
def _marked_oracles(record: Record, mark: Fraction = HIGH) -> None:
    def is_hard(case: tuple[int, tuple[int, ...], int]) -> bool:
        n, marks, row = case
        marked = marked_oracle(n, marks, mark)
        blank = marked_oracle(n, [*marks[:row], NO_MARK, *marks[row + 1 :]], mark)
        changed = [
            (i, j)
            for i, j in combinations(range(n), 2)
            if (marked[i][j], marked[j][i]) != (blank[i][j], blank[j][i])
        ]
        return (
            row not in suited(marked, marks[row])
            and suited(blank, row).isdisjoint(range(len(marks), n))
            and changed == [(row, marks[row])]
        )

    cases = (
        (rows + places, marks, row)
        for rows, places in SIZES
        for marks in product(range(rows, rows + places), repeat=rows)
        for row in range(rows)
    )
    for_each(record, "Each row of each oracle", cases, is_hard)
