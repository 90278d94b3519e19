"""Split text into rows of cells."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice

from hyposel_ref.errors import InputError
from hyposel_ref.readers.cells import is_number
from hyposel_ref.readers.expected import HEAD_ROWS, Expected
from hyposel_ref.readers.formats.delimiter import ONE_COLUMN, find_delimiter, split
from hyposel_ref.readers.grid import BLOCK_ROWS, Block, Grid, Row
from hyposel_ref.readers.source import Source

CHUNK = 2**16
COMMENT = re.compile(r"\s*(##?( |$)|```)")


def read_delimited(source: Source, expected: Expected) -> Grid:
    csv.field_size_limit(2**31 - 1)
    delimiter = source.delimiter or _declared(source.text)
    if not delimiter:
        lines = islice(lines_of(source.text), source.skip, None)
        filled = (line for line in lines if line.strip() and not COMMENT.match(line))
        head = list(islice(filled, HEAD_ROWS + (source.footer or 0)))
        delimiter = find_delimiter(head[: len(head) - (source.footer or 0)], source, expected)

    def starts_quoted(place: int) -> bool:
        return next(islice(lines_of(source.text), place - 1, None)).startswith('"')

    blocks = partial(_blocks, source, delimiter)
    return Grid(blocks, "line", delimiter, starts_quoted=starts_quoted)


def _declared(text: str) -> str | None:
    """Return the delimiter that a first line such as ``sep=;`` names."""
    declared = re.match(r'"?sep=([^"\n])"?\n', text)
    return declared[1] if declared else None


def lines_of(text: str) -> Iterator[str]:
    """Yield the lines, without ever holding them all."""

    def chunks() -> Iterator[list[str]]:
        start = 0
        while start < len(text):
            stop = text.find("\n", start + CHUNK) + 1 or len(text)
            yield text[start:stop].removesuffix("\n").split("\n")
            start = stop

    return chain.from_iterable(chunks())


def _blocks(source: Source, delimiter: str) -> Iterator[Block]:
    lines, place = lines_of(source.text), 1
    cut = None if delimiter == " " else delimiter
    while batch := list(islice(lines, BLOCK_ROWS)):
        joined = "".join(batch)
        if not any(sign in joined for sign in ('"', "#", "```", "sep=")):
            yield Block(range(place, place + len(batch)), [line.split(cut) for line in batch])
            place += len(batch)
            continue
        places, rows, waiting = [], [], iter(batch)
        for line in waiting:
            row: Row = line.split(cut)
            used = 1
            if COMMENT.match(line) or (place == 1 and _declared(line + "\n")):
                row = ["# " + line.lstrip("# \t")]
            elif '"' in line and source.quotes is not False and place > source.skip:
                row, used = _quoted_row(line, chain(waiting, lines), place, delimiter, source)
            places.append(place)
            rows.append(row)
            place += used
        yield Block(places, rows)


def _quoted_row(
    line: str, following: Iterator[str], place: int, delimiter: str, source: Source
) -> tuple[Row, int]:
    """Return the row that starts on this line, and how many lines it takes."""
    used: list[str] = []

    def feed() -> Iterator[str]:
        for part in chain([line], following):
            used.append(part)
            yield (" ".join(part.split()) if delimiter == " " else part) + "\n"

    row = next(csv.reader(feed(), delimiter=delimiter, skipinitialspace=True))
    if len(used) > 1 and not source.quotes and _swallows_rows(used, delimiter):
        raise InputError(
            f"{source}, line {place}: a quote opens a cell that runs on to line "
            f"{place + len(used) - 1}, over what may be rows; if quotes are ordinary characters "
            f"here, add {source.option('quotes', negated=True)}, and if this is one cell, "
            f"{source.option('quotes')}"
        )
    return row, len(used)


def _swallows_rows(lines: list[str], delimiter: str) -> bool:
    """Say whether a quoted cell is badly closed, or holds a line that is shaped like a row."""
    try:
        parts = (line.rstrip() + "\n" for line in lines)
        list(csv.reader(parts, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    shapes = [
        [is_number(cell.strip('" ')) for cell in split(line, delimiter, quotes=False)]
        for line in lines
        if line.strip()
    ]
    if delimiter == ONE_COLUMN:
        return len(shapes) > 2 or any(shape[0] for shape in shapes)
    return len(shapes[0]) > 1 and any(
        shape == shapes[0] or (len(shape) == len(shapes[0]) and any(shape)) for shape in shapes[1:]
    )
