"""What a single cell holds: a number in some notation, a missing value, or text."""

import datetime
import re
import unicodedata
from typing import Any

from hyposel_ref.identity import number_in

MISSING = {"", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "none", "nat", "\\n"}
MISSING |= {"-", "--", "–", "—", ".", "?"}
TRUTHS = {"true": True, "false": False, "yes": True, "no": False}
# As spreadsheets export them in German, French and Spanish.
TRUTHS |= {"wahr": True, "falsch": False, "vrai": True, "faux": False}
TRUTHS |= {"verdadero": True, "falso": False}
# The minus sign, a space without width, and the full-width forms of East Asian keyboards.
PLAIN = {0x2212: "-", 0x200B: ""} | {0xFF01 + k: chr(0x21 + k) for k in range(94)}
# What stands for a formula that its workbook stores without a result.
UNCOMPUTED = "#FORMULA!"
# What stands for a date that Python cannot hold. It matters only in a column that is read.
FAR_DATE = "a date out of range"
CURRENCY = "[$€£¥₹₩₽₺]"
SYMBOL = re.compile(f"%|{CURRENCY}")
INFINITE = re.compile(r"[-+]?(inf|infinity|∞)", re.IGNORECASE)
CURRENCY_CODES = "USD|EUR|GBP|CHF|JPY|CNY|RMB|INR|CAD|AUD|BRL|SEK|NOK|DKK|PLN|ZAR|Rs|kr|Fr"
ERROR = re.compile(r"#[A-ZÄÜ/0_]+[!?]|#{3,}|Err:\d+|=.+")
BOUND = r"([<>≤≥~≈]=?|ca|approx|about|over|under|(less|more) than)\.? ?[-.]?\d[\d.,]*"
# Values that are no numbers, such as <0.05, #DIV/0! and 5.2*, and no names either.
SPOILT = re.compile(
    rf"{BOUND}|({CURRENCY_CODES}) [\d.,]+|{ERROR.pattern}|\W?\d+[.,]\d+[^\w%]+|\d+([.,]\d+){{2}}"
)
# Such as 12 kg, (5), 00:03:00, USD 12, or PT3M: a duration as ISO 8601 writes it.
QUANTITY = re.compile(
    rf"[\W_]*\d.*|.*(\d[.,]\d|({CURRENCY}|[<>≤≥~≈=]) ?\d).*|({CURRENCY_CODES})\.? ?\d.*"
    rf"|PT?\d+[DHMS].*|{BOUND}.*|{ERROR.pattern}"
)
TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt):?", re.IGNORECASE)
MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
DATE = re.compile(
    rf"(\d{{1,4}}([-/.])\d\d?\2\d{{1,4}}|\d{{4}}[-/ ]?[QWM]\d\d?|\d{{4}}-\d\d|\d\d?[-. ]+{MONTH})"
    r"([-T, ].*)?",
    re.IGNORECASE,
)


class Stored(str):
    """A cell that its file stores as a number, so that no decimal mark applies to it."""

    __slots__ = ()


def _notation(mark: str, separator: str) -> re.Pattern[str]:
    groups = rf"[1-9][0-9]{{0,2}}([{separator} '’])[0-9]{{3}}(?:\1[0-9]{{3}})*"
    if mark == ".":  # As in India.
        groups += r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"
    digits = rf"(?:(?:[0-9]+|{groups})(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][-+]?[0-9]+)?"
    return re.compile(
        rf"(?:[-+]?(?:{CURRENCY} ?)?|{CURRENCY} ?[-+]){digits}(?: ?(?:%|{CURRENCY}))?"
    )


NOTATIONS = {".": _notation(".", ","), ",": _notation(",", ".")}
_DECORATIONS = {mark: re.compile(f"[^-+0-9eE{mark}]") for mark in NOTATIONS}


def as_cell(value: Any) -> str:
    """Return a typed value, from a workbook or a record, as a cell."""
    if isinstance(value, str):
        return value if value.strip() else ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if hasattr(value, "as_integer_ratio") and not isinstance(value, bool):
        return Stored(str(value).removesuffix(".0"))
    return "" if value is None else str(value)


def tidy(cell: str) -> str:
    """Remove stray spaces and quotes, and make typographic characters plain."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).translate(PLAIN)
        cell = re.sub(r"^\s*–(?=\d)", "-", cell)
    cell = " ".join(cell.split())
    return cell[1:-1].strip() if len(cell) > 1 and cell[0] == cell[-1] in "\"'" else cell


def same_name(first: str, second: str) -> bool:
    """Compare names without regard to stray spaces, letter case and a comment's sign."""
    first, second = (tidy(name).casefold() for name in (first, second))
    return first == second or first.lstrip("# ") == second.lstrip("# ") != ""


def is_missing(cell: str) -> bool:
    return tidy(cell).casefold() in MISSING


def truth_of(cell: str) -> bool | None:
    return TRUTHS.get(tidy(cell).casefold())


def to_number(cell: str, mark: str) -> float | None:
    """Read a whole cell with this decimal mark; return None if it is no number."""
    if isinstance(cell, Stored):
        return float(cell)
    cell = tidy(cell)
    if not NOTATIONS[mark].fullmatch(cell):
        return float("inf") if INFINITE.fullmatch(cell) else None
    value = float(_digits(cell, mark))
    return value / 100 if cell.endswith("%") else value


def exact_number(cell: str, mark: str) -> Any:
    """Read a number with all its digits: as an int or a Fraction, if it is no print of a double."""
    if tidy(cell).endswith("%"):
        return to_number(cell, mark)
    return number_in(cell if isinstance(cell, Stored) else _digits(tidy(cell), mark))


def _digits(cell: str, mark: str) -> str:
    return _DECORATIONS[mark].sub("", cell).replace(mark, ".")


def is_number(cell: str) -> bool:
    """Say whether the cell is a number with either decimal mark."""
    cell = tidy(cell)
    return any(pattern.fullmatch(cell) for pattern in (*NOTATIONS.values(), INFINITE))


def is_quantity(cell: str) -> bool:
    """Say whether a person could mean a number by it. A date or a code such as P001 is none."""
    cell = tidy(cell)
    return is_number(cell) or bool(QUANTITY.fullmatch(cell) and not DATE.fullmatch(cell))


def symbol_of(cell: str) -> str:
    """Return a number's per cent or currency sign, if it has one."""
    return "".join(SYMBOL.findall(cell))


def is_running(cells: list[str]) -> bool:
    """Say whether the cells count up from 0 or 1."""
    tidied = list(map(tidy, cells))
    return any(tidied == list(map(str, range(start, start + len(cells)))) for start in (0, 1))
