"""The options that say what form a file has. The candidates have a set of their own."""

from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from typing import Any

from hyposel_ref.readers.formats.delimiter import DELIMITERS
from hyposel_ref.readers.source import Source


def _delimiter(given: str) -> str:
    delimiter = DELIMITERS.get(given.lower(), "\t" if given == "\\t" else given)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise ArgumentTypeError(f"give one character, tab, space or none, not {given!r}")
    return delimiter


def _lines(given: str) -> int:
    if not given.isdecimal() or len(given) > 15:
        raise ArgumentTypeError(f"give a whole number of 0 or more, not {given!r}")
    return int(given)


FORM: dict[str, dict[str, Any]] = {
    "sheet": {"metavar": "NAME", "help": "the sheet of a workbook"},
    "decimal": {"choices": [".", ","], "metavar": "MARK", "help": "the decimal mark: . or ,"},
    "delimiter": {"type": _delimiter, "metavar": "D", "help": "a character, tab, space or none"},
    "header": {"action": BooleanOptionalAction, "help": "whether the first row names the columns"},
    "skip": {"type": _lines, "default": 0, "metavar": "N", "help": "leave out the first N lines"},
    "footer": {"type": _lines, "metavar": "N", "help": "leave out the last N rows; 0 keeps totals"},
    "quotes": {"action": BooleanOptionalAction, "help": "whether quotes enclose cells"},
    "row-names": {
        "action": BooleanOptionalAction,
        "help": "whether a header that is one cell short leaves out the first column",
    },
}


def add_samples(parser: ArgumentParser) -> None:
    add = parser.add_argument
    formats = "CSV, TSV, a list, .xlsx, .xls, .ods, JSON Lines, Parquet, .npy, or - to pipe"
    add("--samples", required=True, metavar="FILE", help=formats)
    add("--column", metavar="NAME", help="the column of observations, by name or number from 1")
    add("--counts", metavar="NAME", help="the column that says how often each value occurred")
    add = parser.add_argument_group("the form of the samples, where it is unclear").add_argument
    for name, settings in FORM.items():
        add(f"--{name}", **settings)
    add("--all-cells", action="store_true", help="every cell is an observation")
    add("--encoding", metavar="NAME", help="the encoding of any text file that is not Unicode")


def add_candidates(parser: ArgumentParser, required: bool = True) -> None:
    parser.add_argument(
        "--candidates",
        required=required,
        metavar="FILE",
        help="a table with outcomes in its first column and a candidate in each further one, "
        "a .npy file with a candidate in each row, or a list such as poisson(3.2), one to a line",
    )
    group = parser.add_argument_group("the form of the candidates, where it is unclear")
    for name, settings in FORM.items():
        same: dict[str, Any] = settings | {"help": f"as --{name}"}
        group.add_argument(f"--candidates-{name}", **same)


def _form(options: Namespace, prefix: str) -> dict[str, Any]:
    fields = (name.replace("-", "_") for name in FORM)
    return {name: getattr(options, prefix + name) for name in fields}


def sample_source(options: Namespace) -> Source:
    form = _form(options, "")
    return Source(options.samples, options.encoding, all_cells=options.all_cells, **form)


def candidate_source(options: Namespace) -> Source:
    form = _form(options, "candidates_")
    return Source(options.candidates, options.encoding, prefix="candidates-", **form)
