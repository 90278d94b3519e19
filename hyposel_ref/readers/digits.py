"""Numbers with more digits than a double holds. They are read exactly only where it matters."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, compress
from typing import Any

import numpy as np

from hyposel_ref.identity import MAX_WHOLE
from hyposel_ref.numeric import Array
from hyposel_ref.readers.cells import Stored, exact_number
from hyposel_ref.readers.numbers import NumberColumn

# Cells of so many characters are different doubles whenever they are different numbers.
SHORT = 15


@dataclass
class LongCells:
    """Keeps the blocks of a column that have long cells, each packed into one text."""

    column: NumberColumn
    blocks: dict[range, str] = field(default_factory=dict)

    def note(self, start: int, cells: list[str]) -> None:
        if max(map(len, cells)) > SHORT:
            # No decimal mark applies to a stored number, so it is told apart by a leading "=".
            kinds = {str} if self.column.sheet.grid.delimiter else set(map(type, cells))
            if kinds == {Stored}:
                packed = "=" + "\0=".join(cells)
            elif Stored in kinds:
                packed = "\0".join("=" * isinstance(cell, Stored) + cell for cell in cells)
            else:
                packed = "\0".join(cells)
            self.blocks[range(start, start + len(cells))] = packed

    def restored(self, doubles: Array, always: bool) -> Array:
        """Return exact numbers if a whole one is large or two became one double, or ``always``."""
        if not self.blocks:
            return doubles
        values, uses = np.unique(doubles[~np.isnan(doubles)], return_counts=True)
        is_suspect = always | (np.abs(values) >= MAX_WHOLE) | (uses > 1)
        suspects = dict(zip(values[is_suspect].tolist(), uses[is_suspect].tolist(), strict=True))
        marked = np.isin(doubles, values[is_suspect]).tolist() if suspects else []
        repeats = Counter(self._among(marked))
        exact = {text: self._exact(text) for text in repeats}
        if not always and not any(
            abs(x) >= MAX_WHOLE or repeats[text] < suspects[float(x)]
            for text, x in exact.items()
            if not isinstance(x, float)
        ):
            return doubles
        numbers = doubles.astype(object)
        for rows, packed in self.blocks.items():
            for row, text in zip(rows, packed.split("\0"), strict=True):
                numbers[row] = exact.get(text, numbers[row])
        return numbers

    def _among(self, marked: list[bool]) -> Iterator[str]:
        parts = ((packed, marked[rows.start : rows.stop]) for rows, packed in self.blocks.items())
        return chain.from_iterable(compress(p.split("\0"), kept) for p, kept in parts if any(kept))

    def _exact(self, text: str) -> Any:
        if text.startswith("="):
            return exact_number(Stored(text[1:]), ".")
        return exact_number(text, self.column.mark if "," in text or "." in text else ".")
