"""Read distributions by name, one on each line. A line is parsed, and never evaluated."""

import ast
import math
import re
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, partial
from itertools import islice, product
from typing import Any

import numpy as np

from hyposel_ref.candidates.mixed import Mixture
from hyposel_ref.candidates.real_line.line import LineCandidates, require_few_enough
from hyposel_ref.candidates.real_line.named import Named, Point, Rounded, Scaled
from hyposel_ref.errors import InputError, placed
from hyposel_ref.progress import announce
from hyposel_ref.readers.cells import tidy
from hyposel_ref.readers.expected import HEAD_ROWS
from hyposel_ref.readers.reading import Reading
from hyposel_ref.readers.source import Source

# A line's number from 1, and its text.
Line = tuple[int, str]

HINT = "start a title or comment with #, and keep ( ) and # out of labels"
MAX_LINE = 20_000
ON_A_GRID = {"rounded": (Rounded, "continuous"), "scaled": (Scaled, "discrete")}
VECTOR_FAMILIES = {"poisson_binom"}
LABEL = re.compile(r"([^:()]+):(.*)")
START = re.compile(r"([^:()]+:)? ?([-+0-9.eE/]+ ?\* ?)?[A-Za-z_][\w.]* ?\(")


@dataclass(frozen=True)
class Grid:
    """Some numbers or distributions, counted before any is made."""

    size: int
    make: Callable[[], Iterable[Any]]


def _content(line: str) -> str:
    # A spreadsheet adds quotes around a line, and separators after it.
    return tidy(line.split("#")[0].strip().rstrip(",;\t"))


def is_named_list(lines: Iterable[Line]) -> bool:
    """Tell such a file from a table, whose rows end in a number."""
    starts = (line if len(line) <= MAX_LINE else line[:99] + " " + line[-99:] for _, line in lines)
    head = list(islice(filter(None, map(_content, starts)), HEAD_ROWS))
    calls = sum(
        bool(START.match(s)) and (s.endswith(")") or s.count("(") != s.count(")")) for s in head
    )
    return 2 * calls >= max(1, len(head))


def read_named_list(lines: Iterable[Line], source: Source, reading: Reading) -> LineCandidates:
    """Return the candidates that the lines of a file name, and fill in the account."""
    kept = []
    for number, line in lines:
        if number > source.skip and _content(line):
            kept.append((number, line))
        else:
            reason = "comment" if "#" in line else "title" if _content(line) else "blank"
            reading.skipped[reason] += 1
    last = max(0, len(kept) - (source.footer or 0))
    first = min(last, int(bool(source.header)))
    candidates = parse_candidates(kept[first:last], str(source))
    reading.skipped["footer"], reading.header = len(kept) - last, bool(first)
    reading.rows, reading.values = last - first, candidates.n
    return candidates


def parse_candidates(lines: Iterable[Line], place: str) -> LineCandidates:
    """Return the candidates that the lines name. ``place`` starts each error message."""
    grids, members, names = [], [], []
    for number, text in lines:
        if not (line := _content(text)):
            continue
        labelled = LABEL.fullmatch(line)
        label, formula = (labelled[1].strip(), labelled[2]) if labelled else ("", line)
        with placed(f"{place}, line {number}"):
            grids.append((number, label, _distributions(_parsed(formula))))
    with placed(place):
        require_few_enough(sum(grid.size for *_, grid in grids))
    for number, label, grid in grids:
        with placed(f"{place}, line {number}"):
            for law in grid.make():
                members.append(law)
                names.append(f"{label}: {law!r}" if label and grid.size > 1 else label or repr(law))
                announce("candidates read", len(members))
    with placed(place):
        return LineCandidates(members, names)


def parse_law(text: str) -> Any:
    """Return the distribution that one line of a list of candidates names. It is never evaluated.

    >>> float(parse_law("0.5*point(0) + 0.5*expon(scale=2)").mean())
    1.0
    """
    from hyposel_ref.candidates.real_line.frozen import frozen

    if not isinstance(text, str):
        raise InputError(f"parse_law takes text such as 'poisson(3.2)', not {type(text).__name__}")
    grid = _distributions(_parsed(text))
    if grid.size != 1:
        raise InputError(f"the text names {grid.size:,} distributions, not one")
    return frozen(*grid.make())


def _parsed(formula: str) -> ast.expr:
    if len(formula) > MAX_LINE or formula.count("+") > 200:
        raise InputError("the line is too long; use linspace or range for a large grid")
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(formula.strip(), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        raise InputError(
            f"{formula.strip()[:60]!r} is no distribution such as poisson(3.2); {HINT}"
        ) from error


def _combined(grids: list[Grid], build: Callable[..., Any]) -> Grid:
    """Return the grid of all combinations."""
    size = math.prod(grid.size for grid in grids)
    return Grid(size, lambda: (build(*values) for values in product(*(g.make() for g in grids))))


def _distributions(node: ast.expr) -> Grid:
    terms: list[ast.expr] = []
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add):
        terms, node = [node.right, *terms], node.left
    terms = [node, *terms]
    if len(terms) == 1 and not isinstance(node, ast.BinOp):
        return _family(node)
    weighted = [t for t in terms if isinstance(t, ast.BinOp) and isinstance(t.op, ast.Mult)]
    if len(weighted) < len(terms):
        raise InputError("write a mixture as 0.9*norm(0, 1) + 0.1*norm(5, 1)")
    weights = [_number(term.left) for term in weighted]
    return _combined(
        [_family(term.right) for term in weighted], lambda *laws: Mixture(laws, weights)
    )


def _name(node: ast.expr) -> str:
    """Return the name that is called, less any prefix such as ``scipy.stats.``."""
    called = node.func if isinstance(node, ast.Call) else None
    if isinstance(called, ast.Attribute) and _is_prefix(called.value):
        return called.attr.lower()
    return called.id.lower() if isinstance(called, ast.Name) else ""


def _is_prefix(node: ast.expr) -> bool:
    if isinstance(node, ast.Attribute):
        return node.attr == "stats" and isinstance(node.value, ast.Name)
    return isinstance(node, ast.Name) and node.id in ("stats", "st", "np", "numpy")


@cache
def _scipy_families() -> dict[str, Any]:
    from scipy import stats

    kinds = stats.rv_continuous, stats.rv_discrete
    return {name: value for name, value in vars(stats).items() if isinstance(value, kinds)}


def _family(node: ast.expr) -> Grid:
    name = _name(node)
    if not name or not isinstance(node, ast.Call):
        raise InputError(f"expected a distribution such as poisson(3.2); {HINT}")
    if name == "point":
        return _combined(list(map(_numbers, _arguments(node, ["value"], 1).values())), Point)
    if name in ON_A_GRID:
        law, *grid = _arguments(node, ["distribution", "step", "offset"], 2).values()
        return _combined([_family(law), *map(_numbers, grid)], partial(_on_a_grid, name))
    families = _scipy_families()
    if name not in families:
        hint = "".join(f"; did you mean {close}?" for close in get_close_matches(name, families, 1))
        raise InputError(f"SciPy has no distribution named {name[:40]!r}{hint}")
    family = families[name]
    shapes = family.shapes.replace(" ", "").split(",") if family.shapes else []
    given = _arguments(node, [*shapes, "loc", *["scale"] * hasattr(family, "pdf")], len(shapes))

    if name in VECTOR_FAMILIES:
        raise InputError(
            f"{name} takes a vector as its parameter, and vector parameters are not supported in a "
            "file; give its masses as a table, or call select in Python"
        )
    combinations = _combined(list(map(_numbers, given.values())), lambda *values: values)

    def make() -> list[Named]:
        rows = list(combinations.make())
        laws = [Named(family, dict(zip(given, values, strict=True))) for values in rows]
        # One call checks the whole grid: SciPy spends far longer on a call than on a value.
        with np.errstate(all="ignore"):
            ends = family.support(**dict(zip(given, np.array(rows, float).T, strict=True)))
        for at in np.flatnonzero(np.isnan(ends[0]) | np.isnan(ends[1]))[:1]:
            raise InputError(f"the parameters of {laws[at]!r} are not valid")
        return laws

    return Grid(combinations.size, make)


def _on_a_grid(name: str, law: Any, step: float, offset: float = 0) -> Any:
    build, kind = ON_A_GRID[name]
    is_right = type(law) is Named and hasattr(law.dist, "pdf") == (kind == "continuous")
    if not is_right or not 1e-300 < step < 1e300 or abs(offset) > 2**51 * step:
        raise InputError(
            f"{name} takes a {kind} distribution and a positive step, and may take an offset"
        )
    return build(law, step, offset)


def _arguments(call: ast.Call, names: list[str], required: int) -> dict[str, ast.expr]:
    given = dict(zip(names, call.args, strict=False)) | {k.arg: k.value for k in call.keywords}
    complete = len(given) == len(call.args) + len(call.keywords)
    if not (complete and set(names[:required]) <= set(given) <= set(names)):
        listed = ", ".join(name + " (optional)" * (k >= required) for k, name in enumerate(names))
        raise InputError(f"{_name(call)} takes the parameters {listed}")
    return {name: given[name] for name in names if name in given}


def _numbers(node: ast.expr) -> Grid:
    name = _name(node)
    if isinstance(node, ast.Call) and name in ("linspace", "geomspace"):
        start, stop, count = map(_number, _arguments(node, ["start", "stop", "num"], 3).values())
        if count < 1 or count % 1 or (name == "geomspace" and min(start, stop) <= 0):
            raise InputError(f"{name} needs a whole count of 1 or more; geomspace, positive ends")
        space = np.linspace if name == "linspace" else np.geomspace
        return Grid(int(count), lambda: (_tidied(x, start) for x in space(start, stop, int(count))))
    if isinstance(node, ast.Call) and name in ("range", "arange"):
        start, stop, step, *_ = (
            *map(_number, _arguments(node, ["start", "stop", "step"], 2).values()),
            1,
        )
        if step <= 0 or not 1e-9 < (stop - start) / step < math.inf:
            raise InputError("range needs a start below its stop, and a positive step")
        size = math.ceil((stop - start) / step - 1e-9)
        return Grid(size, lambda: (_tidied(start + k * step, start) for k in range(size)))
    values = list(map(_number, node.elts if isinstance(node, ast.List) and node.elts else [node]))
    return Grid(len(values), lambda: values)


def _tidied(value: float, start: float) -> float:
    """Make 0.30000000000000004 the 0.3 that was meant, and −0.3 + 3·0.1 a plain 0."""
    return 0 if start < 0 and abs(value) < -1e-15 * start else float(f"{value:.15g}")


def _number(node: ast.expr, may_divide: bool = True) -> float:
    """Read a signed number, or the ratio of two."""
    if may_divide and isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
        above, below = _number(node.left, False), _number(node.right, False)
        if below and abs(above / below) < 1e300:
            return above / below
    sign = 1
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub | ast.UAdd):
        sign, node = (-1 if isinstance(node.op, ast.USub) else 1), node.operand
    value: Any = node.value if isinstance(node, ast.Constant) else None
    if type(value) not in (int, float) or not abs(value) < 1e300:
        raise InputError(
            f"at character {node.col_offset + 1}, expected a finite number, or a grid: "
            "[1, 2, 5], linspace(0, 1, 11), geomspace(1, 100, 5) or range(1, 10, 2)"
        )
    return sign * float(value)
