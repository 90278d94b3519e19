"""Match observed values to the outcomes of a candidate table."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from hyposel_ref.identity import MAX_WHOLE, as_doubles, is_narrow, key_of
from hyposel_ref.numeric import Array, shortest
from hyposel_ref.readers.cells import is_missing, tidy
from hyposel_ref.samples import warn

# As a share of the gap between outcomes: what arithmetic leaves behind, as in 0.1 + 0.2.
NOISE = 1e-9
MIDNIGHT = re.compile(r"(\d{4}-\d\d-\d\d)[t ]00:00(:00(\.0+)?)?")
TRAILING_ZEROS = re.compile(r"(-?\d+)\.0+|(-?\d+\.\d*[1-9])0+")


class Outcomes:
    """The d outcomes, as numbers or as words. Position d stands for any other value.

    ``heading`` is the name of their column, and ``unknown`` the first word that was none of them.
    """

    def __init__(self, labels: Array | list[str], heading: str = "") -> None:
        self.labels, self.heading = labels, heading
        self.numbers = None if isinstance(labels, list) else labels
        if self.numbers is not None and self.numbers.dtype == object:
            self.numbers = self.numbers.astype(float)
        self.unknown: str | None = None
        self._exact: dict[str, int] = {}
        self._loose: dict[str, int] = {}
        if isinstance(labels, list):
            self._exact = {label: place for place, label in enumerate(labels)}
            keys = list(map(_loosely, labels))
            uses = Counter(keys)
            self._loose = {key: place for place, key in enumerate(keys) if uses[key] == 1}

    def __len__(self) -> int:
        return len(self.labels)

    def knows(self, cell: str) -> bool:
        return self._position(cell) is not None

    def _position(self, cell: str) -> int | None:
        word = tidy(cell)
        return self._exact.get(word, self._loose.get(_loosely(word)))

    def of_words(self, cells: Sequence[str]) -> Array:
        """Return where each word stands, with NaN where it is missing."""
        found: dict[str, float] = {}
        for cell in dict.fromkeys(cells):
            position = self._position(cell)
            if position is None and not is_missing(cell):
                position, self.unknown = len(self), self.unknown or tidy(cell)
            found[cell] = np.nan if position is None else position
        return np.array([found[cell] for cell in cells])

    @property
    def collide(self) -> bool:
        """Whether doubles cannot tell all outcomes apart."""
        is_exact = isinstance(self.labels, np.ndarray) and self.labels.dtype == object
        return is_exact and len(np.unique(np.asarray(self.numbers))) < len(self)

    def of_numbers(self, values: Array) -> Array:
        """Return where each number stands, with NaN where it is missing."""
        doubles = values.astype(float)
        if is_narrow(values.dtype):
            values = doubles = as_doubles(values, np.ones(len(values)), warn)
        order = np.argsort(np.asarray(self.numbers))
        numbers = np.asarray(self.numbers, float)[order]
        nearest = np.searchsorted(numbers[1:] / 2 + numbers[:-1] / 2, doubles)
        gaps = np.diff(numbers, prepend=-np.inf, append=np.inf)
        gap = np.minimum(gaps[:-1], gaps[1:])[nearest]
        # Arithmetic leaves no noise on whole numbers, however far apart the outcomes are.
        is_whole = (doubles % 1 == 0) & (numbers[nearest] % 1 == 0) & (np.abs(doubles) < MAX_WHOLE)
        room = NOISE * gap.clip(max=np.abs(numbers).max()) * ~is_whole
        close = np.abs(numbers[nearest] - doubles) <= room
        places = np.where(close, order[nearest], len(self)).astype(float)
        if (coarse := close & ((np.abs(doubles) >= MAX_WHOLE) | (gap == 0))).any():
            exact = {key_of(label): place for place, label in enumerate(self.labels)}
            for at in np.flatnonzero(coarse):
                # A double has lost its last digits already, and stands for the one outcome near it.
                is_rounded = isinstance(key := key_of(values[at]), float) and gap[at]
                places[at] = exact.get(key, places[at] if is_rounded else len(self))
        places[np.isnan(doubles)] = np.nan
        for value in map(key_of, values[places == len(self)][:1]):
            self.unknown = shortest(value) if isinstance(value, float) else str(value)
        return places


def _loosely(word: str) -> str:
    """Return what the spellings of one outcome have in common."""
    word = word.casefold()
    found = MIDNIGHT.fullmatch(word) or TRAILING_ZEROS.fullmatch(word)
    return (found[1] or found[2]) if found else word
