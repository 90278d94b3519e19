"""Numbers with more digits than a double holds. They are read exactly only where it matters."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cache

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
            # Each cell's kind comes first, since no decimal mark applies to a stored number.
            has_stored = self.column.sheet.grid.delimiter is None
            marked = ("=" * isinstance(c, Stored) + c for c in cells) if has_stored else cells
            self.blocks[range(start, start + len(cells))] = "\0".join(marked)

    def restored(self, doubles: Array, always: bool) -> Array:
        """Return exact numbers if a whole one is large or two became one double, or ``always``."""
        if not self.blocks:
            return doubles
        _, places, uses = np.unique(doubles, return_inverse=True, return_counts=True)
        is_large = np.abs(doubles) >= MAX_WHOLE
        suspect = (always | is_large | (uses[places] > 1)) & ~np.isnan(doubles)
        read, cells = cache(self._exact), {}
        for rows, packed in self.blocks.items():
            if found := np.flatnonzero(suspect[rows.start : rows.stop]).tolist():
                texts = packed.split("\0")
                cells.update({rows[at]: texts[at] for at in found})
        repeats = Counter(cells.values())
        if not always and not any(
            (is_large[row] or repeats[cells[row]] < uses[places[row]])
            and not isinstance(read(cells[row]), float)
            for row in {cell: row for row, cell in cells.items()}.values()
        ):
            return doubles
        exact = doubles.astype(object)
        exact[list(cells)] = list(map(read, cells.values()))
        return exact

    def _exact(self, text: str) -> object:
        if text.startswith("="):
            return exact_number(Stored(text[1:]), ".")
        return exact_number(text, self.column.mark if "," in text or "." in text else ".")
