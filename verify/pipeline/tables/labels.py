"""``select`` on tables whose outcomes have labels, against brute force on the aligned table."""

import datetime
import warnings
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from importlib.util import find_spec
from itertools import product
from math import nan
from typing import Any

import numpy as np

from hyposel_ref.api import select, semi_distances
from hyposel_ref.numeric import Array, Rng
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each, require
from verify.evidence.record import Record
from verify.pipeline.solve.staged import Solver
from verify.templates.expected_report import (
    Terms,
    observed,
    require_close,
    require_discriminating,
    require_report,
    scattered_rows,
)

NAMES = ["u", "v", "w"]
DAYS = [datetime.date(2000, 1, day) for day in (9, 2, 7, 4, 1)]
PAIRS = [(5, 1), (6, 1), (5, 2), (6, 0), (7, 0)]
DECIMALS = [0.3, 0.1, 0.7, 0.2, 0.9]
HUGE = [10**17 + k for k in (3, 1, 4, 5, 2)]
INSTANTS = list(np.array(HUGE, "datetime64[ns]"))
SINGLES = np.array(DECIMALS, np.float32)
# Four outcomes and one that no candidate knows: as candidates spell them, and as samples do.
SPELLINGS: dict[str, tuple[list[Any], list[Any]]] = {
    "words": (list("dbace"), list("dbace")),
    "words in tuples of one": (list("dbace"), [(word,) for word in "dbace"]),
    "numbers": ([30, 10, 20, -5, 7], [30, 10, 20, -5, 7]),
    "numbers that could be positions": ([2, 0, 3, 1, 4], [2.0, 0.0, 3.0, 1.0, 4.0]),
    "decimals": (DECIMALS, list(SINGLES)),
    "the exact values of singles": (SINGLES.tolist(), list(SINGLES)),
    "Decimals": (DECIMALS, [Decimal(str(value)) for value in DECIMALS]),
    "Fractions": ([k / 6 for k in (2, 1, 5, 3, 4)], [Fraction(k, 6) for k in (2, 1, 5, 3, 4)]),
    "integers that are one double": (HUGE, list(np.array(HUGE))),
    "nanoseconds": (INSTANTS, INSTANTS),
    "dates": (DAYS, [np.datetime64(day) for day in DAYS]),
    "pairs": (PAIRS, [list(pair) for pair in PAIRS]),
}
# From the rows and their outcomes to what a caller passes.
Layout = Callable[[Array, list[Any], Rng], Any]


def _dicts(rows: Array, labels: list[Any], rng: Rng) -> dict[str, dict[Any, Any]]:
    """Each candidate has its own order, and all but the last leave out their zeros."""
    return {
        name: {labels[x]: row[x] for x in rng.permutation(4) if row[x] or name == NAMES[-1]}
        for name, row in zip(NAMES, rows.tolist(), strict=True)
    }


def _frames() -> dict[str, Layout]:
    pd = import_module("pandas")

    def by_rows(rows: Array, labels: list[Any], rng: Rng) -> Any:
        return pd.DataFrame(rows, NAMES, labels)

    def with_gaps(rows: Array, labels: list[Any], rng: Rng) -> Any:
        return pd.DataFrame(np.where(rows > 0, rows, nan), NAMES, labels)

    def pair_frames(*given: Any) -> Any:
        return {name: pd.DataFrame(row.items()) for name, row in _dicts(*given).items()}

    def beside_a_vector(rows: Array, labels: list[Any], rng: Rng) -> Any:
        plain = rows[1] if isinstance(labels[0], str) else pd.Series(rows[1], labels)
        return {"u": pd.Series(rows[0], labels), "v": plain, "w": pd.Series(rows[2], labels)}

    return {
        "Series": lambda *given: {name: pd.Series(row) for name, row in _dicts(*given).items()},
        "Series in one order": beside_a_vector,
        "frames of two columns": pair_frames,
        "a frame": by_rows,
        "a frame with gaps": with_gaps,
        "a frame on its side": lambda *given: by_rows(*given).T,
        "a frame with a column of outcomes": lambda *given: by_rows(*given).T.reset_index(),
        "a frame with a column of names": lambda *given: by_rows(*given).reset_index(),
    }


def _groupings(spelt: list[Any], counts: Array, rng: Rng) -> Iterator[tuple[Any, Any]]:
    """Yield one sample in several forms. Missing values must not count."""
    each = [spelt[x] for x in rng.permutation(np.repeat(range(5), counts))]
    yield [*each, None, nan], None
    yield [None, *spelt, *spelt[::-1]], [9, *(counts // 2), *(counts - counts // 2)[::-1]]
    yield np.array(each), None
    yield np.array(spelt), counts


def _aligned(chooser: Solver, layout: Layout, spelling: str, rng: Rng) -> list[bool]:
    labels, spelt = SPELLINGS[spelling]
    case = scattered_rows(3, 4, rng)
    rows, counts = np.array(case.instance.table, float), np.array([*case.counts, 0]) + 3
    instance = observed(np.pad(rows, ((0, 0), (0, 1))), counts).instance
    given, rho, discriminating = layout(rows, labels[:4], rng), 4 * 2.0**-50, []
    for samples, tallies in _groupings(spelt, counts, rng):
        found = chooser(given, samples, counts=tallies, delta=0.9)
        terms = Terms(int(counts.sum()), 0.9, rho, 2 * rho)
        discriminating.append(require_report(found, instance, terms, rho))
        index, proof = found.index or 0, found.certificate
        require(found.name == NAMES[index], f"candidate {index} is called {found.name}")
        require_close(
            "Ŵ", getattr(proof, "max_semi_distance", None), min(instance.max_semi_distances), rho
        )
        order = [labels.index(outcome) for outcome in found.outcomes or []]
        if isinstance(labels[0], int) and isinstance(given, dict):
            require(found.outcomes == sorted(labels[:4]), "numbers are not in ascending order")
        require_close("Q, in the order of its outcomes", found.distribution, rows[index, order])
    keys = [tuple(label) if isinstance(label, list) else label for label in spelt]
    target = dict(zip(keys[::-1], (counts / counts.sum())[::-1].tolist(), strict=True))
    require_close("w", semi_distances(given, target), instance.semi_distances, rho)
    return discriminating


def _by_position(candidates: Any, *rest: Any, **options: Any) -> Any:
    """Select as if each dict listed its masses in the order of the last."""
    order = list(candidates[NAMES[-1]])
    rows = {name: dict(zip(order, row.values(), strict=False)) for name, row in candidates.items()}
    return select(rows, *rest, **options)


@claim(
    "way.labels",
    "tested",
    "On dicts and, if pandas is installed, on Series and DataFrames, select and semi_distances "
    "match masses and samples by outcome, keep unknown outcomes and skip missing ones.",
    control("masses are matched by position", chooser=_by_position),
)
def _labels(record: Record, chooser: Solver = select) -> None:
    rng, discriminating = record.rng(), []
    layouts: dict[str, Layout] = {"dicts": _dicts}

    def agrees(case: tuple[str, str]) -> bool:
        discriminating.extend(_aligned(chooser, layouts[case[0]], case[1], rng))
        return True

    with warnings.catch_warnings(action="ignore"):
        for_each(record, "Dicts", product(layouts, SPELLINGS), agrees)
        if find_spec("pandas"):
            layouts = _frames()
            for_each(record, "pandas", product(layouts, ["words", "numbers"]), agrees)
    require_discriminating(discriminating)
