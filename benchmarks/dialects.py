"""Write a random column of numbers in a random dialect, as programs and people save them."""

import csv
import io
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Rng
from hyposel_ref.readers.observations import read_observations
from hyposel_ref.readers.source import Source

TITLES = [
    "Results of May",
    "Survey 2021, wave 3",
    "# written by a logger",
    "Run 7; day 2",
    "Table 1:",
]
NAMES = ["x", "weight", "größe", "body mass", "price (EUR)", "value"]
WORDS = ["Ann", "Bob", "Zoë", "van Dyk", "Smith, J.", "a;b", 'the "big" one', "Total", "P007", ""]


@dataclass(frozen=True)
class Written:
    """A file, the ``--column`` that its owner would give, and the values in it."""

    content: bytes
    column: str | None
    values: list[float]


def _pick(rng: Rng, options: list[Any]) -> Any:
    return options[rng.integers(len(options))]


def _numbers(rng: Rng, size: int, mark: str, grouped: bool) -> tuple[list[str], list[float]]:
    scale, decimals = 10.0 ** rng.integers(0, 6), _pick(rng, [0, 0, 1, 2, 2, 3, 6])
    drawn = scale * (rng.normal(size=size) if rng.random() < 0.3 else rng.gamma(2, size=size))
    cells = [f"{value:{',' * grouped}.{decimals}f}" for value in drawn]
    if decimals and rng.random() < 0.5:
        cells = [cell.rstrip("0").rstrip(".") for cell in cells]
    values = [float(cell.replace(",", "")) for cell in cells]
    swap = str.maketrans(".,", ",." if mark == "," else ".,")
    if mark == "," and "." not in "".join(cells) and sum("," not in cell for cell in cells) < 2:
        # Byte for byte, 1.234 throughout is also the commoner file of numbers with three decimals.
        cells = [cell.replace(",", "") for cell in cells]
    return [cell.translate(swap) for cell in cells], values


def _neighbour(rng: Rng, size: int, mark: str) -> tuple[str, list[str]]:
    kinds = {
        "id": [str(k + 1) for k in range(size)],
        "name": [_pick(rng, WORDS) for _ in range(size)],
        "date": [f"2021-03-{1 + k % 28:02}" for k in range(size)],
        "other": _numbers(rng, size, mark, False)[0],
        "dose": [f"{rng.integers(1, 99)} mg" for _ in range(size)],
    }
    name = _pick(rng, list(kinds))
    return name, kinds[name]


def write(rng: Rng) -> Written:
    """Vary the separator, quoting, decimal mark, header, encoding, title and further columns."""
    size, mark = _pick(rng, [3, 5, 12, 40, 300]), _pick(rng, [".", ".", ","])
    cells, values = _numbers(rng, size, mark, grouped=rng.random() < 0.1)
    if rng.random() < 0.2:
        gap = int(rng.integers(size))
        cells[gap] = _pick(rng, ["NA", "", "NaN"])
        del values[gap]
    name = _pick(rng, NAMES)
    columns = list(dict(_neighbour(rng, size, mark) for _ in range(rng.integers(4))).items())
    position = int(rng.integers(len(columns) + 1))
    columns.insert(position, (name, cells))
    has_header = rng.random() < 0.8
    delimiter = _pick(rng, [",", ",", ";", "\t", "|", " "])
    # Between spaces an empty cell would vanish, so such files spell it out.
    empty = "NA" * (delimiter == " ")
    table = ([heading] * has_header + [c or empty for c in column] for heading, column in columns)
    rows = list(zip(*table, strict=True))
    text, ending = io.StringIO(), _pick(rng, ["\n", "\r\n"])
    if rng.random() < 0.25:
        text.write(_pick(rng, TITLES) + ending * _pick(rng, [1, 2]))
    quoting = _pick(rng, [csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator=ending).writerows(rows)
    content = text.getvalue().encode(_pick(rng, ["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    # Whoever has a second column of quantities says which is meant; others often do not.
    is_plain = not {"other", "dose"} & dict(columns).keys() and (has_header or len(columns) == 1)
    if is_plain and rng.random() < 0.6:
        return Written(content, None, values)
    by_number = None if len(columns) == 1 else str(position + 1)
    return Written(content, name if has_header else by_number, values)


def read_back(written: Written, footer: int | None = None) -> tuple[list[float], list[str]]:
    """Return the values that the readers find, ascending, and their notes."""
    source = Source("file", footer=footer)
    vars(source).update(data=written.content, is_file=False)
    sample = read_observations(source, written.column, None)[0]
    return list(np.repeat(sample.values, sample.counts).tolist()), source.notes


def verdict(written: Written) -> Literal["right", "refused", "noted", "misread"]:
    """A file is "noted" if its last name, "Total", passed for a sum and a note's option mends it."""
    try:
        values, notes = read_back(written)
        if values == sorted(written.values):
            return "right"
        is_noted = any("--footer 0" in note for note in notes)
        is_mended = is_noted and read_back(written, footer=0)[0] == sorted(written.values)
    except InputError:
        return "refused"
    return "noted" if is_mended else "misread"
