"""The grammar of one class label, such as ``0-10`` or ``>200``."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

MAX_CLASSES, MAX_LABEL_LENGTH = 10_000, 80

PLAIN = str.maketrans(dict.fromkeys("−–—‐‑‒~〜", "-") | {"≥": ">=", "≤": "<=", "’": "'"})
ABOVE = "(?:>|over|above|(?:more|greater|older) than)"
BELOW = "(?:<|under|below|(?:less|fewer|younger) than)"
AT_LEAST = "(?:>=|=>|at least|from)"
AT_MOST = "(?:<=|=<|at most|up to|no more than)"
KEYWORD = "(?:to|and|or|but|up|plus|over|above|under|below|less|more|fewer|than|through|at)"
CURRENCY = "(?:[$€£¥₹₩₽₺]|usd|eur|gbp|chf)"
WORD = rf"(?!{KEYWORD}(?![a-z]))(?:[^\W\d_]|[%‰°/]|[$€£¥₹₩₽₺])++\.?"
UNIT = rf"(?: ?{WORD}(?: {WORD}){{0,2}})?"
NUMBER = r"(?:\d+(?:[.,]\d+|[ ']\d{3}(?!\d))*|[.,]\d+)(?:e[-+]?\d{1,3})?|inf(?:inity)?|∞"
END = re.compile(rf"({CURRENCY} ?)?([-+]?)({CURRENCY} ?)?({NUMBER})({UNIT})")
LOW, HIGH, TAIL = f"(?P<low>{END.pattern})", f"(?P<high>{END.pattern})", f"(?P<unit>{UNIT})"
# The groups "above" and "below" match where the lower or the upper end is left out of the class.
START = rf"(?:(?P<above>{ABOVE})|{AT_LEAST}|between)? ?{LOW}"
OPENS, CLOSES = r"(?:\[|(?P<above>[](])) ?", rf" ?(?:\]|(?P<below>[)[])){TAIL}"
FORMS = [
    re.compile(form)
    for form in (
        rf"{LOW} ?(?:<=|(?P<above><)) ?[a-z]+ ?(?:<=|(?P<below><)) ?{HIGH}",
        rf"{START} ?(?:-|to|and|through|\.\.) ?{HIGH}",
        rf"{START} ?(?:-|to|and|but)? ?(?:(?P<below>{BELOW})|{AT_MOST}) ?{HIGH}",
        rf"{OPENS}{LOW}(?: ?; ?| ?, | ?- ?){HIGH}{CLOSES}",
        rf"{OPENS}{LOW},{HIGH}{CLOSES}",
        rf"(?:(?P<above>{ABOVE})|{AT_LEAST}) ?{LOW}",
        rf"(?:(?P<below>{BELOW})|{AT_MOST}) ?{HIGH}",
        rf"{LOW} ?(?:\+|plus|(?:or|and|&) (?:more|over|above|up|older|greater|higher)){TAIL}",
        rf"{HIGH} (?:or|and|&) (?:less|fewer|under|below|younger|lower){TAIL}",
        rf"(?P<high>{LOW})",
    )
]
MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
# 2020-01, 1-7 Jan and 1-001 are no classes, unlike 05-09.
DATE_OR_CODE = re.compile(rf"\d{{4}}-\d\d|.*\b{MONTH}\b.*|0\d+-\d{{3,}}|\d+-0\d{{2,}}")
NOTATIONS = {
    mark: re.compile(
        rf"[-+]?(?:\d*|[1-9]\d{{0,2}}(?:[{other} ']\d\d\d?)*[{other} ']\d{{3}})"
        rf"(?:[{mark}]\d+)?(?:e.*)?"
    )
    for mark, other in (".,", ",.")
}


@dataclass(frozen=True)
class Label:
    """A label's ends as they are written, and whether each belongs to the class."""

    low: str
    high: str
    has_low: bool
    has_high: bool
    units: frozenset[str]

    @property
    def is_single(self) -> bool:
        return self.low == self.high


@lru_cache(MAX_CLASSES)
def parse_label(text: str) -> Label | None:
    """Return the parts of a class label or a single value, or None for any other text."""
    text = " ".join(text.translate(PLAIN).casefold().split())
    if len(text) > MAX_LABEL_LENGTH or DATE_OR_CODE.fullmatch(text):
        return None
    found = next(filter(None, (form.fullmatch(text) for form in FORMS)), None)
    if not found:
        return None
    parts, ends = found.groupdict(), {"low": "-inf", "high": "inf"}
    signs, units = [], [parts.get("unit") or ""]
    for side in ends:
        if end := END.fullmatch(parts.get(side) or ""):
            ends[side] = end[2] + end[4].replace("∞", "inf")
            signs.append((end[1] or end[3] or "").strip())
            units.append(end[5])
    # "1 year" and "2 years" have one unit.
    units = [re.sub(r"(?<=\w\w)s\b|\.", "", unit).strip() for unit in units]
    whole_units = {f"{max(signs)} {unit}".strip() for unit in set(units) - {""} or {""}}
    whole_units |= set(signs) - {max(signs)}
    has_low = not (parts.get("above") or "inf" in ends["low"])
    has_high = not (parts.get("below") or "inf" in ends["high"])
    return Label(ends["low"], ends["high"], has_low, has_high, frozenset(whole_units - {""}))


def end_value(text: str, mark: str) -> Decimal | None:
    """Return the number that an end spells with this decimal mark, or None."""
    if "inf" in text:
        return Decimal(text)
    if not NOTATIONS[mark].fullmatch(text):
        return None
    return Decimal(re.sub(rf"[^-+\de{mark}]", "", text).replace(mark, "."))
