"""Grouped data: from labels such as ``0-10`` and ``>200`` to the edges of their classes."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import pairwise
from typing import Any

import numpy as np

from hyposel_ref.class_labels import MAX_CLASSES, MONTH, Label, end_value, parse_label
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array, shortest
from hyposel_ref.samples import Sample, as_array, as_counts, check_tallies, read_sample, warn
from hyposel_ref.words import quoted

# More single values than this, in no frequency table, are measurements with a detection limit.
MAX_SINGLE_VALUES = 20
# Single values that are classes, with the classes between them, fill this share of their span.
DENSE = Decimal("0.75")
MISSING = {"", "na", "n/a", "<na>", "nan", "none", "null"}
INFINITY, HAIR = Decimal("inf"), Decimal("1e-6")

SPREADSHEET_DATE = re.compile(rf"\d\d?[-. ]+{MONTH}\w*|{MONTH}-\d\d|\d{{4}}-\d\d-\d\d", re.I)
MULTIPLIER = re.compile(r".*(?:\b(?:k|m|mn|mio|b|bn|thousand|million|billion|lakh|crore)\b|%).*")


@dataclass(frozen=True)
class Classes:
    """``counts[j]`` observations x had ``edges[j] < x <= edges[j + 1]``.

    The edges ascend; the first may be −inf and the last +inf. A count may be 0. ``notes`` are
    sentences for the user on how the labels were understood.
    """

    edges: Array
    counts: Array
    notes: list[str] = field(default_factory=list)

    @property
    def total(self) -> int:
        return int(self.counts.sum())


@dataclass(frozen=True)
class Span:
    """A class, with exact ends. Two spellings of one class are equal."""

    low: Decimal
    high: Decimal
    has_low: bool
    has_high: bool
    text: str = field(compare=False)

    @property
    def width(self) -> Decimal:
        return self.high - self.low


def read_data(samples: Any, counts: Any = None) -> Sample | Classes:
    """As ``read_sample``, but class labels, or pandas' intervals, give ``Classes``."""
    samples = list(samples) if hasattr(samples, "__next__") else samples
    values = as_array(samples, "samples")
    if values.ndim != 1 or values.dtype.kind not in "OUT":
        return read_sample(samples, counts)
    cells = values.tolist()
    try:
        texts = {cell: str(cell).strip() for cell in dict.fromkeys(cells)}
    except TypeError:  # What is not hashable is no label.
        return read_sample(samples, counts)
    present = {text for text in texts.values() if text.casefold() not in MISSING}
    if not are_classes(present, counts is not None):
        return read_sample(samples, counts)
    check_tallies(samples, counts)
    weights = [1] * len(cells) if counts is None else as_counts(counts, len(cells)).tolist()
    tallies: Counter[str] = Counter()
    for cell, weight in zip(cells, weights, strict=True):
        tallies[texts[cell]] += weight
    if skipped := sum(tallies.pop(text) for text in set(tallies) - present):
        warn(f"skipped {skipped} missing samples")
    for text in list(tallies):
        if text.casefold() in ("total", "all", "sum") and 2 * tallies[text] == tallies.total():
            warn(f"passed over {text!r}, whose count is the sum of the others")
            del tallies[text]
    # A categorical also knows the classes in which nothing fell.
    if type(getattr(samples, "dtype", None)).__name__ in ("CategoricalDtype", "Enum"):
        tallies.update({str(c): 0 for c in samples.dtype.categories if parse_label(str(c))})

    def where(text: str) -> str:
        places = (f"sample {at}" for at, cell in enumerate(cells) if texts[cell] == text)
        return next(places, "the categories")

    return next(iter(classes_by_mark(tallies, where).values()))


def are_classes(texts: Collection[str], is_table: bool) -> bool:
    """Say whether these distinct cells are meant as classes, though some may be faulty."""
    if len(texts) > MAX_CLASSES:
        return False
    labels = list(filter(None, map(parse_label, texts)))
    singles = [label for label in labels if label.is_single]
    if len(singles) == len(labels) or 2 * len(labels) < len(texts):
        return False
    bounded = [x for x in labels if not x.is_single and "inf" not in x.low + x.high]
    if len(singles) <= len(bounded):
        return True
    ends = {end for x in (singles if bounded else labels) for end in (x.low, x.high)}
    numbers = {end_value(end, ".") for end in ends if "inf" not in end}
    whole = {x for x in numbers if x is not None and x == x.to_integral()}
    if not whole or whole != numbers:
        return False
    filled = len(whole) + sum(_covered(label, min(whole), max(whole)) for label in bounded)
    is_dense = filled >= DENSE * (max(whole) - min(whole) + 1)
    return is_dense and (is_table or len(singles) <= MAX_SINGLE_VALUES)


def _covered(label: Label, least: Decimal, most: Decimal) -> int:
    """Return how many whole numbers a class holds, if it lies between these two; else 0."""
    low, high = end_value(label.low, "."), end_value(label.high, ".")
    if low is None or high is None or not least < low < high < most:
        return 0
    return int(high - low) + 1


def classes_by_mark(
    tallies: Mapping[str, int], where: Callable[[str], str], marks: str = ".,"
) -> dict[str, Classes]:
    """Return the classes under each decimal mark that makes sense of the labels, or refuse them.

    ``tallies`` has the count of each label, and ``where`` names its place for a message.
    """
    labels = {text: _label(text, where) for text in tallies}
    unit = _common_unit(labels, where)
    ends = [end for label in labels.values() for end in (label.low, label.high)]
    found, refusals = {}, []
    for mark in sorted(marks, key=lambda mark: sum(end_value(end, mark) is None for end in ends)):
        try:
            spans: Counter[Span] = Counter()
            for text, label in labels.items():
                spans[_span(text, label, mark, where)] += tallies[text]
            found[mark] = _joined(spans, unit, where)
        except InputError as error:
            refusals.append(error)
    if not found:
        raise refusals[0]
    return found


def _label(text: str, where: Callable[[str], str]) -> Label:
    if label := parse_label(text):
        return label
    advice = "write it like 0-10, <5 or 200+, or NA for a missing one"
    if SPREADSHEET_DATE.fullmatch(text):
        advice = "a spreadsheet may have turned a class such as 5-10 into this date"
    raise InputError(f"{where(text)}: {quoted(text)} is not a class; {advice}")


def _common_unit(labels: dict[str, Label], where: Callable[[str], str]) -> str:
    """Return the one unit. A label may leave it out, unless it scales the number, as k does."""
    model = next((text for text, label in labels.items() if label.units), "")
    unit = min(labels[model].units) if model else ""
    # One letter on one label is a slip, as in 0-1O.
    is_slip = len(unit) == 1 == sum(bool(x.units) for x in labels.values()) and unit.isalpha()
    for text, label in labels.items():
        may_omit = not (is_slip or MULTIPLIER.fullmatch(unit)) or label.low == label.high == "0"
        if label.units != {unit} and (label.units or not may_omit):
            fault = "has two units" if text == model else f"is not in the unit of {quoted(model)}"
            raise InputError(f"{where(text)}: {quoted(text)} {fault}; write all in one unit")
    return unit


def _span(text: str, label: Label, mark: str, where: Callable[[str], str]) -> Span:
    low, high = end_value(label.low, mark), end_value(label.high, mark)
    if low is None or high is None:
        raise InputError(
            f"{where(text)}: {quoted(text)} is not a class with {mark!r} as the decimal mark"
        )
    if low > high or (low == high and not (label.has_low and label.has_high)):
        fault = "is reversed; write its lower end first" if low > high else "holds no number"
        raise InputError(f"{where(text)}: the class {quoted(text)} {fault}")
    return Span(low, high, label.has_low, label.has_high, text)


def _joined(tallies: Mapping[Span, int], unit: str, where: Callable[[str], str]) -> Classes:
    """Lay the classes end to end, with an empty one in each gap."""
    spans = sorted(tallies, key=lambda span: (span.low, span.high))
    if len(spans) < 2:
        text = spans[0].text
        raise InputError(
            f"{where(text)}: {quoted(text)} is the only class; at least two are needed"
        )
    if not any(tallies.values()):
        raise InputError(f"{where(spans[0].text)}: there are no samples: every count is 0")
    notes: list[str] = []
    bounds = _bounds(spans, notes, where)
    edges, counts, gaps = [bounds[0][0]], [], []
    for at, (low, high) in enumerate(bounds):
        if low < edges[-1]:
            raise _overlap(spans[at - 1], spans[at], where)
        if low > edges[-1]:
            gaps.append(f"between {quoted(spans[at - 1].text)} and {quoted(spans[at].text)}")
            edges.append(low)
            counts.append(0)
        edges.append(high)
        counts.append(tallies[spans[at]])
    if len(gaps) == len(spans) - 1 > 1 and set(tallies.values()) == {1}:
        raise InputError(
            f"{where(spans[0].text)}: {quoted(spans[0].text)} and the like look like codes, not "
            "classes: each occurs once, and no two meet"
        )
    if gaps:
        others = f", and likewise in {len(gaps) - 1} more" * (len(gaps) > 1)
        notes.append(f"took it that no observation fell in the gap {gaps[0]}{others}")
    if unit:
        model = next((s.text for s in spans if _label(s.text, where).units), unit)
        notes.append("read 1% as 0.01" if unit == "%" else f"kept the unit of {quoted(model)}")
    floats = np.array([float(edge / 100 if unit == "%" else edge) for edge in edges])
    if not (floats[:-1] < floats[1:]).all():
        raise InputError(f"{where(spans[0].text)}: some classes are too narrow to hold a number")
    return Classes(floats, np.array(counts, np.int64), notes)


def _bounds(
    spans: list[Span], notes: list[str], where: Callable[[str], str]
) -> list[tuple[Decimal, Decimal]]:
    """Return where each class starts and stops, given that 0-9, 10-19 hold rounded values."""
    step = _last_digit(end for span in spans for end in (span.low, span.high))
    half, (before, last) = step / 2, spans[-2:]

    def apart(distance: Decimal | int) -> list[tuple[Span, Span]]:
        closed = ((a, b) for a, b in pairwise(spans) if a.has_high and b.has_low)
        return [(a, b) for a, b in closed if b.low - a.high == distance]

    if "+" in last.text and last.high == INFINITY and apart(step) and apart(0) == [(before, last)]:
        spans = [*spans[:-1], replace(last, has_low=False)]
        notes.append(f"read {quoted(last.text)} as all above {quoted(before.text)}")
    shared, stepped = apart(0), apart(step)
    if shared:  # Beside 0-1 and 1-2, the class 3-4 follows an empty one.
        stepped = [(a, b) for a, b in stepped if step not in (a.width, b.width)]
    stepped_ranges = [(a, b) for a, b in stepped if a.width and b.width]
    if 0 < len(shared) <= len(stepped_ranges):
        raise _overlap(*shared[0], where)
    has_singles = any(not span.width for span in spans)
    half_open = any(s.width.is_finite() and not (s.has_low and s.has_high) for s in spans)
    if not shared and (stepped_ranges or (has_singles and not half_open)):
        lows = [s.low - half if s.has_low else s.low + half for s in spans]
        highs = [s.high + half if s.has_high else s.high - half for s in spans]
    else:
        firsts, seconds = {a for a, _ in stepped}, {b for _, b in stepped}
        lows = [s.low - half * (s in seconds or not s.width) for s in spans]
        highs = [s.high + half * (s in firsts or not s.width) for s in spans]
    for at, (a, b) in enumerate(pairwise(spans)):
        # 0 ends where (0, 10] starts. An edge belongs to the class below, so 10 starts a little early.
        if a.high == b.low and a.has_high != b.has_low and half_open:
            highs[at] = lows[at + 1] = a.high - step * HAIR * (not b.width)
    bounds = list(zip(lows, highs, strict=True))
    moved = [(s, ends) for s, ends in zip(spans, bounds, strict=True) if ends != (s.low, s.high)]
    if moved:
        span, (low, high) = min(moved, key=lambda pair: pair[0].width.is_infinite())
        rounded = "whole numbers" if step == 1 else f"multiples of {step:f}"
        notes.append(
            f"took the values to be rounded to {rounded}, so that {quoted(span.text)} reaches "
            f"from {shortest(float(low))} to {shortest(float(high))}"
        )
    return bounds


def _last_digit(ends: Iterable[Decimal]) -> Decimal:
    """Return 1, or the value of the finest decimal place that the ends use."""
    places = (int(end.normalize().as_tuple().exponent) for end in ends if end.is_finite())
    return Decimal(1).scaleb(min([0, *places]))


def _overlap(first: Span, second: Span, where: Callable[[str], str]) -> InputError:
    return InputError(
        f"{where(second.text)}: the class {quoted(second.text)} overlaps {quoted(first.text)}"
    )
