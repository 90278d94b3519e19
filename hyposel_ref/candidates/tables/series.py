"""Series of one length, whose indexes may hold the outcomes, or only number the rows."""

from contextlib import suppress
from functools import cached_property
from typing import Any

from hyposel_ref.candidates.base import Candidates
from hyposel_ref.candidates.tables.alignment import has_labels, table_of_rows
from hyposel_ref.candidates.tables.labelled import LabelledTable
from hyposel_ref.candidates.tables.labels import are_positions, count_labels
from hyposel_ref.candidates.tables.masses import as_masses
from hyposel_ref.candidates.tables.table import DenseTable
from hyposel_ref.errors import InputError
from hyposel_ref.identity import is_frame, key_of, values_in
from hyposel_ref.samples import Sample, is_tally, warn


def table_of_labelled(given: list[Any], names: list[str] | None) -> DenseTable:
    """Read distributions of which some have labels; keep positions open where they have a sense."""
    labelled = [row for row in given if has_labels(row)]
    if all(hasattr(row, "iloc") and not is_frame(row) for row in labelled):
        # What fails by position, the reading by label takes, or refuses in its own words.
        with suppress(InputError, TypeError):
            table = SeriesTable(given, names)
            if not table.is_reordered():
                return table
    return table_of_rows(given, names)


class SeriesTable(DenseTable):
    """The table by position. The one by label is built when samples ask for it."""

    def __init__(self, given: list[Any], names: list[str] | None) -> None:
        super().__init__(as_masses(given), names)
        self.given = [row.copy() if has_labels(row) else list(row) for row in given]
        series = [row for row in given if has_labels(row)]
        self.indexes = list(dict.fromkeys(tuple(map(key_of, values_in(s.index))) for s in series))
        self.labels = {key for index in self.indexes for key in index}
        self.has_repeats = any(len(set(index)) < self.d for index in self.indexes)
        self.are_tallies = all(map(is_tally, series))

    def is_reordered(self) -> bool:
        """Say whether the Series list their common labels in differing orders."""
        first = {key: place for place, key in enumerate(self.indexes[0])}
        orders = ([first[key] for key in index if key in first] for index in self.indexes[1:])
        return any(order != sorted(order) for order in orders)

    @cached_property
    def _labelled(self) -> LabelledTable:
        return table_of_rows(self.given, self.names)

    def by_label(self) -> LabelledTable:
        self._labelled.alpha = self.alpha
        return self._labelled

    @cached_property
    def by_position(self) -> DenseTable:
        table = DenseTable(self.masses, self.names)
        table.alpha = self.alpha
        return table

    @property
    def outcomes(self) -> list[Any] | None:  # type: ignore[override]
        return None if self.has_repeats else self.by_label().outcomes

    def read(self, samples: Any, counts: Any) -> tuple[Candidates, Sample]:
        seen = count_labels(samples, counts)
        keys = [key_of(label) for label, _ in seen]
        present = [key for key in keys if key is not None]
        if are_positions(present, self.d) and self.takes_positions(present, "the samples"):
            return self.by_position.read(keys, [count for _, count in seen])
        return self.by_label().read_counted(seen)

    def takes_positions(self, keys: list[Any], what: str) -> bool:
        """Choose a reading for what may be positions. Warn if there are labels among them too."""
        known = sum(key in self.labels for key in keys)
        if not known or self.has_repeats:
            return True
        # Indexes that overlap in part are ranges of outcomes, which a sample may well miss.
        by_position = self.are_row_numbers() or (len(self.indexes) == 1 and known < len(keys))
        is_plain = self.indexes == [tuple(range(self.d))]
        if not is_plain and not (self.are_tallies and self.labels == set(range(self.d))):
            warn(doubt(what, by_position))
        return by_position

    def are_row_numbers(self) -> bool:
        """Say whether the indexes share no label, as in the groups of one long frame."""
        is_disjoint = len(self.labels) == self.d * len(self.indexes)
        return len(self.indexes) > 1 and is_disjoint and not self.are_tallies


def doubt(what: str, by_position: bool) -> str:
    """Name the reading that was taken, the other, and how to ask for each."""
    taken, other = ("position", "label") if by_position else ("label", "position")
    return (
        f"matched {what} to the masses by {taken}, though it could be done by {other}; pass each "
        "Series as series.to_dict() for labels, or as series.to_numpy() for positions"
    )
