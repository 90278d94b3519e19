"""Make a failing input smaller: drop a candidate, or merge outcomes, while it still fails."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from verify.protocol.messages import Json

Case = TypeVar("Case")


def shrunk(
    case: Case, smaller: Callable[[Case], Iterator[Case]], fails: Callable[[Case], bool], tries: int
) -> Case:
    """Take the first smaller case that fails, again and again, in at most so many tries."""
    waiting = smaller(case)
    for _ in range(tries):
        option = next(waiting, None)
        if option is None:
            break
        if fails(option):
            case, waiting = option, smaller(option)
    return case


def without(items: Sequence[Any]) -> Iterator[list[Any]]:
    """Yield the list less one of its halves, then less one item; never nothing."""
    half = len(items) // 2
    if half > 1:
        yield from (list(items[:half]), list(items[half:]))
    for place in range(len(items) if half else 0):
        yield [*items[:place], *items[place + 1 :]]


def _merged(rows: Sequence[Sequence[Any]]) -> Iterator[list[list[Any]]]:
    """Yield the rows with all neighbouring outcomes merged in pairs, then with one such pair."""
    d = len(rows[0])
    if d > 8:
        yield [[sum(row[x : x + 2]) for x in range(0, d, 2)] for row in rows]
    for x in reversed(range(d - 1 if d > 2 else 0)):
        yield [[*row[:x], row[x] + row[x + 1], *row[x + 2 :]] for row in rows]


def smaller_requests(request: Json) -> Iterator[Json]:
    if "max_semi_distances" in request:
        yield from (
            request | {"max_semi_distances": w} for w in without(request["max_semi_distances"])
        )
    if "candidates" not in request:
        return
    # Other fields name candidates by their place.
    if "certificate" not in request and "i" not in request:
        yield from (request | {"candidates": rows} for rows in without(request["candidates"]))
    if "counts" in request:
        for *rows, counts in _merged([*request["candidates"], request["counts"]]):
            yield request | {"candidates": rows, "counts": counts}
    else:
        yield from (request | {"candidates": rows} for rows in _merged(request["candidates"]))
