"""Tables whose outcomes have labels."""

from functools import cache, cached_property
from typing import Any

import numpy as np

from hyposel_ref.candidates.base import Candidates
from hyposel_ref.candidates.tables.labels import Outcomes, are_positions, count_labels
from hyposel_ref.candidates.tables.table import DenseTable
from hyposel_ref.errors import InputError
from hyposel_ref.identity import MAX_WHOLE, is_narrow, is_number, key_of
from hyposel_ref.numeric import Array, Indices
from hyposel_ref.samples import Sample, tally, warn


class LabelledTable(DenseTable):
    """A table with a label for each column. Samples are labels, unless they must be positions.

    Attributes:
        is_ordered: Whether the caller gave the columns in one order, so that positions have a sense.
        prefers_positions: Whether samples that may be positions or labels are positions.
        transposed: The other reading of a DataFrame whose rows and columns both sum to 1.
    """

    allows_outside = True
    is_ordered = prefers_positions = False
    transposed: "LabelledTable | None" = None

    def __init__(self, masses: Array, names: list[str] | None, columns: Outcomes) -> None:
        super().__init__(masses, names)
        self.columns, self.outcomes = columns, columns.labels

    @cached_property
    def ascending(self) -> Indices | None:  # type: ignore[override]
        labels = self.columns.labels
        if bool in set(map(type, labels)) or not all(map(is_number, labels)):
            return None
        return np.array(sorted(range(self.d), key=labels.__getitem__))

    def read(self, samples: Any, counts: Any) -> tuple[Candidates, Sample]:
        return self.read_counted(count_labels(samples, counts))

    def read_counted(self, seen: list[tuple[Any, int]]) -> tuple[Candidates, Sample]:
        """As ``read``, for labels that are counted already."""
        labels = [label for label, _ in seen if key_of(label) is not None]
        if self._are_positions(labels):
            places = [self.columns.find(label) for label in labels]
            if None not in places and places != labels:
                warn(
                    "the samples are read as positions of columns, though they are also column "
                    "labels; to read them as labels, pass frame.to_dict('index')"
                )
            return self._plain.read([key_of(label) for label, _ in seen], [n for _, n in seen])
        table = self.oriented(labels)
        return table, table._numbered(seen)

    def oriented(self, labels: list[Any]) -> "LabelledTable":
        """Return the reading that knows more of these labels; this one, on a tie."""
        if self.transposed is None or self.transposed.known(labels) <= self.known(labels):
            return self
        self.transposed.alpha = self.alpha
        return self.transposed

    def known(self, labels: list[Any]) -> int:
        """Count the labels that are outcomes."""
        return sum(self.columns.find(label) is not None for label in labels)

    def _are_positions(self, labels: list[Any]) -> bool:
        keys = list(map(key_of, labels))
        if not (self.is_ordered and all(map(is_number, keys))):
            return False
        if self.prefers_positions and are_positions(keys, self.d):
            return True
        outcomes = self.oriented(labels).columns.labels
        return not any(map(is_number, outcomes))

    @cached_property
    def _plain(self) -> DenseTable:
        table = DenseTable(self.masses, self.names)
        table.alpha = self.alpha
        return table

    def _places_of(self, seen: list[tuple[Any, int]]) -> list[int | None]:
        """Find each label. A float that is too coarse for the outcomes is pointed out."""
        places, doubts = [], []
        groups, outcomes = cache(self.columns.rounding_to), self.columns.labels
        for label, _ in seen:
            place = self.columns.find(label)
            is_short = isinstance(label, np.floating) and is_narrow(label.dtype)
            if is_short or (isinstance(label, float) and abs(label) >= MAX_WHOLE):
                near = groups(np.dtype(type(label))).get(float(label), [])
                if len(near) > 1:
                    doubts.append((label, outcomes[near[0]], outcomes[near[1]]))
                elif near and place is None and outcomes[near[0]] % 1:  # As 1/3 in a float32.
                    place = near[0]
            places.append(place)
        for label, first, second in doubts[:1]:
            warn(
                f"the sample {label!s} is a float, which cannot tell the outcomes {first} and "
                f"{second} apart; it counts as written, so give the samples with all their digits"
            )
        return places

    def _numbered(self, seen: list[tuple[Any, int]]) -> Sample:
        """Number the labels. All that no candidate knows share the number d."""
        places, counts, unknown, skipped = [], [], [], 0
        for (label, count), place in zip(seen, self._places_of(seen), strict=True):
            key = key_of(label)
            if place is None and (key is None or (isinstance(key, tuple) and None in key)):
                skipped += count
                continue
            if place is None:
                unknown.append((key, count))
            places.append(self.d if place is None else place)
            counts.append(count)
        if skipped:
            warn(f"skipped {skipped} missing samples")
        if not places:
            raise InputError("there are no samples")
        if len(unknown) == len(places):
            raise InputError(
                f"no sample, such as {unknown[0][0]!r}, is an outcome of the candidates, "
                f"such as {self.columns.labels[0]!r}"
            )
        if unknown:
            warn(
                f"kept {sum(count for _, count in unknown)} samples with an outcome that no "
                f"candidate knows, such as {unknown[0][0]!r}"
            )
        return tally(np.array(places), np.array(counts))
