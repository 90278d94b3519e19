"""Split a file of class labels, which may have commas and spaces inside them."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from hyposel_ref.class_labels import parse_label
from hyposel_ref.errors import InputError
from hyposel_ref.readers.cells import is_number, tidy
from hyposel_ref.readers.expected import HEAD_ROWS, Expected
from hyposel_ref.readers.formats.delimited import COMMENT, lines_of
from hyposel_ref.readers.formats.delimiter import ONE_COLUMN, split
from hyposel_ref.readers.formats.recognise import stored_grid, text_grid
from hyposel_ref.readers.grid import Block, Grid, Row
from hyposel_ref.readers.source import Source

OPENING, CLOSING = re.compile(r"\s*[][(][^][()]+"), re.compile(r"[^][()]+[][)].*")


def label_grids(source: Source, names: list[str]) -> Iterator[tuple[Source, Grid]]:
    """Yield each plausible grid, the likeliest first, with a source that holds its notes."""
    attempt = source.afresh()
    if grid := stored_grid(attempt):
        yield attempt, grid
        return
    plausible = [source.delimiter] if source.delimiter else [None, *_delimiters(source)]
    for delimiter in plausible:
        attempt = source.afresh(delimiter=delimiter)
        with suppress(InputError):
            grid = text_grid(attempt, Expected(names))
            if grid.delimiter != ONE_COLUMN or ONE_COLUMN in plausible:
                yield attempt, _with_whole_intervals(grid)
            if grid.delimiter is None:  # It is JSON.
                return


def _delimiters(source: Source) -> list[str]:
    lines = islice(lines_of(source.text), source.skip, source.skip + HEAD_ROWS)
    head = [line.strip() for line in lines if line.strip() and not COMMENT.match(line)]
    present = [delimiter for delimiter in "\t;, " if any(delimiter in line for line in head)]
    if "\t" in present:
        return ["\t"]
    tables = [delimiter for delimiter in present if _is_table(head, delimiter)]
    return tables or [ONE_COLUMN, *present]


def _is_table(lines: list[str], delimiter: str) -> bool:
    """Say whether lines such as ``0-9,12`` are several cells, and not 0 to 9.12."""
    rows = [_rejoined(split(line, delimiter), delimiter) for line in lines]
    is_regular = delimiter != " " and len(set(map(len, rows))) == 1 < len(rows[0])
    if is_regular and not parse_label(tidy(lines[0])):
        return True
    pairs = [row for row in rows if len(row) == 2 and all(parse_label(tidy(c)) for c in row)]
    has_numbers = any(all(map(is_number, cells)) for cells in zip(*pairs, strict=True))
    return has_numbers and 2 * len(pairs) >= len(rows)


def _with_whole_intervals(grid: Grid) -> Grid:
    """Mend intervals such as ``[0, 10)`` that stand without quotes between their own delimiter."""
    if not grid.delimiter or grid.delimiter not in ",; ":
        return grid
    delimiter = grid.delimiter

    def blocks() -> Iterator[Block]:
        for block in grid.blocks():
            is_cut = re.search(r"[][(]", "".join(map("".join, block.rows)))
            rows = [_rejoined(row, delimiter) for row in block.rows] if is_cut else block.rows
            yield Block(block.places, rows)

    return replace(grid, blocks=blocks)


def _rejoined(row: Row, delimiter: str) -> Row:
    cells: list[str] = []
    for cell in row:
        is_rest = cells and OPENING.fullmatch(cells[-1]) and CLOSING.fullmatch(cell)
        if is_rest and parse_label(cells[-1] + delimiter + cell):
            cells[-1] += delimiter + cell
        else:
            cells.append(cell)
    return cells
