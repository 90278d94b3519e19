"""Read the formats that name their columns themselves: JSON, JSON Lines and Parquet."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from importlib.util import find_spec
from itertools import islice
from typing import Any

from hyposel_ref.errors import InputError
from hyposel_ref.readers.cells import FAR_DATE, Stored, as_cell
from hyposel_ref.readers.formats.delimited import COMMENT, lines_of
from hyposel_ref.readers.grid import BLOCK_ROWS, Block, Grid, SparseRow, from_sparse
from hyposel_ref.readers.source import Source

# Parquet can pack any number of equal cells into a few bytes.
MAX_PARQUET_ROWS = 2 * 10**7


def is_json(source: Source) -> bool:
    """Say whether a text starts as JSON does, unlike a heading such as [kg]."""
    lines = islice(lines_of(source.text), source.skip, source.skip + 20)
    start = "\n".join(line[:200] for line in lines if not COMMENT.match(line)).lstrip()
    value = r"(true|false|-?[0-9][-+.eE0-9]*)\s*(,|\]\s*$)"
    return bool(re.match(rf'\{{\s*["}}]|\[\s*([][{{"]|null|NaN|{value})', start))


def read_json(source: Source) -> Grid:
    """Read a record on each line, a list of records or of values, or an object of columns."""
    unit, records = _json_records(source)
    names: dict[str, int] = {}
    rows: dict[int, SparseRow] = {}
    for place, record in records.items():
        fields = dict(enumerate(record)) if isinstance(record, list) else record
        row = {
            names.setdefault(str(name), len(names)): as_cell(value)
            for name, value in (fields if isinstance(fields, dict) else {"": fields}).items()
        }
        # A record of nulls is a missing value, and no blank line.
        rows[place] = row if any(row.values()) else dict.fromkeys(row or [0], "null")
    grid = replace(from_sparse(rows, str(source)), unit=unit, columns=None)
    is_named = any(isinstance(record, dict) for record in records.values())
    return replace(grid, names=list(names) if is_named else None)


def _json_records(source: Source) -> tuple[str, dict[int, Any]]:
    numbered = islice(enumerate(lines_of(source.text), 1), source.skip, None)
    lines = {k: line for k, line in numbered if line.strip() and not COMMENT.match(line)}
    try:
        json.loads(next(iter(lines.values())))
        one_to_a_line = len(lines) > 1
    except (ValueError, RecursionError):
        one_to_a_line = False
    if one_to_a_line:
        return "line", {place: _parsed(line, place, source) for place, line in lines.items()}
    whole = _parsed("\n".join(lines.get(k + 1, "") for k in range(max(lines))), 1, source)
    if isinstance(whole, dict) and any(isinstance(v, dict | list) for v in whole.values()):
        lengths = {len(v) if isinstance(v, list) else None for v in whole.values()}
        if len(lengths) > 1 or None in lengths:
            raise InputError(
                f"{source} is JSON but no table; give one record on each line, a list of records "
                "or of values, or lists of one length by name"
            )
        whole = [dict(zip(whole, row, strict=True)) for row in zip(*whole.values(), strict=True)]
    return "item", dict(enumerate(whole if isinstance(whole, list) else [whole], 1))


def _parsed(text: str, first_line: int, source: Source) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(fields := dict(pairs)) < len(pairs):
            raise ValueError("an object has the same name twice")
        return fields

    try:
        return json.loads(text, object_pairs_hook=without_repeats, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        line, cause = first_line + getattr(error, "lineno", 1) - 1, getattr(error, "msg", error)
        raise InputError(f"{source}, line {line}: this is no valid JSON: {cause}") from error


def read_parquet(source: Source) -> Grid:
    if not find_spec("pyarrow"):
        raise InputError(f"{source} is Parquet, which needs the parquet extra: pip install pyarrow")
    import pyarrow
    from pyarrow import parquet

    def cells(column: Any) -> list[str]:
        kind = column.type
        if pyarrow.types.is_dictionary(kind):
            return cells(column.dictionary_decode())
        if pyarrow.types.is_float16(kind):  # Arrow would print the digits of a wider float.
            return list(map(Stored, column.to_numpy(zero_copy_only=False).astype(str).tolist()))
        if pyarrow.types.is_integer(kind) or pyarrow.types.is_floating(kind):
            # Arrow prints the shortest decimals that stand for the value, in single precision too.
            return list(map(Stored, column.cast("string").fill_null("nan").to_pylist()))
        if pyarrow.types.is_temporal(kind) and getattr(kind, "unit", "") == "ns":
            column = column.cast("string")  # Python's own types stop at microseconds.
            return [f"{v} ns" if v and v.isdigit() else v or "null" for v in column.to_pylist()]
        try:
            return [as_cell(value) or "null" for value in column.to_pylist()]
        except (OverflowError, ValueError):
            singly = (cells(column[k : k + 1])[0] for k in range(len(column)))
            return list(singly) if len(column) > 1 else [FAR_DATE]

    def blocks() -> Iterator[Block]:
        place = 1
        try:
            for batch in file.iter_batches(BLOCK_ROWS):
                columns = list(map(cells, batch.columns))
                if steps:
                    columns.append([Stored(k) for k in steps[place - 1 : place - 1 + len(batch)]])
                yield Block(range(place, place + len(batch)), list(zip(*columns, strict=True)))
                place += len(batch)
        except (pyarrow.ArrowException, OSError, OverflowError, ValueError) as error:
            raise InputError(f"{source} is damaged from row {place} on: {error}") from error

    try:
        file = parquet.ParquetFile(pyarrow.BufferReader(source.data))
    except (pyarrow.ArrowException, OSError, ValueError) as error:
        raise InputError(f"{source} is no readable Parquet file: {error}") from error
    if file.metadata.num_rows > MAX_PARQUET_ROWS:
        raise InputError(f"{source} has over {MAX_PARQUET_ROWS:,} rows; give a frequency table")
    names = file.schema_arrow.names
    name, steps = _pandas_index(file)
    names += [name] if steps else []
    index = len(names) - 1 if names[-1:] == [name] else None
    return Grid(blocks, names=names, index=index, implied_index=index if steps else None)


def _pandas_index(file: Any) -> tuple[str, range | None]:
    """Return the name of a frame's index, and its values if they stand only in the metadata."""
    try:
        (index,) = file.schema_arrow.pandas_metadata["index_columns"]
        if isinstance(index, str):
            return index, None
        steps = range(index["start"], index["stop"], index["step"])
    except (KeyError, TypeError, ValueError):
        return "", None
    # The default index says nothing, and that of a frame which was cut since is out of date.
    is_default = index.get("name") is None and steps == range(len(steps))
    name = "index" if index.get("name") is None else str(index["name"])
    is_stale = len(steps) != file.metadata.num_rows or name in file.schema_arrow.names
    return ("", None) if is_default or is_stale else (name, steps)
