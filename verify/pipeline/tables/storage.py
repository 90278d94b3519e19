"""``select`` on tables, however they are stored, against brute force in fractions."""

from collections.abc import Callable
from fractions import Fraction
from importlib import import_module
from importlib.util import find_spec
from itertools import product
from math import inf, nan
from typing import Any

import numpy as np
from scipy import sparse

from hyposel_ref.api import prepare, select
from hyposel_ref.methods.table import METHODS
from hyposel_ref.numeric import Array, Rng
from hyposel_ref.samples import Sample
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each, require
from verify.evidence.record import Record
from verify.pipeline.solve.staged import Solver
from verify.templates.expected_report import (
    Observed,
    Terms,
    is_refused,
    observed,
    require_close,
    require_discriminating,
    require_report,
    scattered_rows,
    sets_needed,
)

Store = Callable[[Array], Any]
# Even single precision holds a mass in 32nds plus this, and sums of such masses are exact.
DRIFT = 2.0**-21


def _untidy(rows: Array) -> Any:
    """Return a CSR table that stores every entry, zeros too, as two halves in descending order."""
    n, d = rows.shape
    halves, columns = np.repeat(rows[:, ::-1] / 2, 2), np.tile(np.repeat(range(d)[::-1], 2), n)
    return sparse.csr_array((halves, columns, np.arange(n + 1) * 2 * d), (n, d))


def _repeated(rows: Array) -> Any:
    """Return a CSR table in ascending order and without zeros, that splits each entry unevenly."""
    tidy = sparse.csr_array(rows)
    shares = 2.0 ** -(1 + np.arange(tidy.nnz) % 3)
    parts = np.column_stack([tidy.data * shares, tidy.data * (1 - shares)]).ravel()
    return sparse.csr_array((parts, np.repeat(tidy.indices, 2), 2 * tidy.indptr), rows.shape)


def _descending(rows: Array) -> Any:
    """Return a CSR table whose only fault is the order within each row."""
    turned = sparse.csr_array(rows[:, ::-1])
    columns = rows.shape[1] - 1 - turned.indices
    return sparse.csr_array((turned.data, columns, turned.indptr), rows.shape)


def _in_blocks(rows: Array) -> Any:
    return import_module("dask.array").from_array(rows, chunks=(2, 2))


STORES: dict[str, Store] = {
    "fractions": lambda rows: [[Fraction(x) for x in row] for row in rows.tolist()],
    "doubles": np.array,
    "singles": lambda rows: np.asfortranarray(rows, np.float32),
    "lists": lambda rows: rows.tolist(),
    "sparse rows": sparse.csr_array,
    "sparse columns of singles": lambda rows: sparse.csc_matrix(rows.astype(np.float32)),
    "sparse and untidy": _untidy,
    "sparse with repeats": _repeated,
    "sparse and descending": _descending,
}
DASK: dict[str, Store] = {"Dask": _in_blocks}


def _drifted(case: Observed, kind: str, sign: int) -> Array:
    """Return the rows as floats. Unless they are to be exact, the last one misses 1."""
    rows = np.array(case.instance.table, float)
    rows[-1, rows[-1].argmax()] += sign * DRIFT * (kind != "fractions")
    return rows


def _rounding(rows: Array, kind: str) -> float:
    """Return the spec's ρ = r + d·2⁻⁵⁰."""
    terms = (rows > 0).sum(axis=1).max() if "sparse" in kind else rows.shape[1]
    return float(abs(rows.sum(axis=1) - 1).max() + terms * 2.0**-50) * (kind != "fractions")


def _runs(chooser: Solver, kind: str, rows: Array, counts: Any, names: Any, rng: Rng) -> list[bool]:
    """Check these methods on one table. Return for each whether its guarantee could have failed."""
    case, rho, discriminating = observed(rows, counts), _rounding(rows, kind), []
    given, delta = (STORES | DASK)[kind](rows), float(rng.choice([0.3, 0.02]))
    # The order and the grouping of the samples must not matter.
    samples = rng.permutation(np.tile(range(len(counts)), 2))
    first = np.isin(range(len(samples)), np.unique(samples, return_index=True)[1])
    split = np.where(first, counts[samples] // 3, counts[samples] - counts[samples] // 3)
    bound = min(1, float(case.instance.opt) + 0.01)
    terms = Terms(sum(case.counts), delta, rho, 2 * rho, opt_bound=bound)
    for name in names:
        found = chooser(
            given, samples, counts=split, method=name, delta=delta, opt_bound=bound, rng=rng
        )
        discriminating.append(require_report(found, case.instance, terms, rho))
        if found.index is not None or found.weights is not None:
            weights = found.weights if found.index is None else np.eye(len(rows))[found.index]
            require_close(
                f"Q of {name}", found.distribution, np.array(weights, float) @ rows, 1e-15
            )
    return discriminating


def _check_storage(record: Record, chooser: Solver, kind: str, shapes: Any, names: Any) -> None:
    rng, discriminating = record.rng(), []

    def agrees(shape: tuple[int, int, int, int]) -> bool:
        n, d, scale, sign = shape
        case = scattered_rows(n, d, rng)
        rows, counts = _drifted(case, kind, sign), np.array(case.counts) * scale
        used = [m for m in names if scale == 1 or sets_needed(m, n)]
        discriminating.extend(_runs(chooser, kind, rows, counts, used, rng))
        table = prepare((STORES | DASK)[kind](rows))
        problem = table.observe(Sample(np.arange(d), counts), rng)
        exact = observed(rows, counts).instance
        found = problem.oracle.pairs(*np.divmod(np.arange(n * n), n))[0].reshape(n, n)
        require_close("ŵ", found, exact.semi_distances, _rounding(rows, kind))
        if kind in STORES:
            require_close("the normalised table", problem.masses(), exact.table)
        return bool(problem.tolerance() == 2 * _rounding(rows, kind))

    for_each(record, f"{len(names)} methods on {kind}", shapes, agrees)
    require_discriminating(discriminating)


def _check_refusals(record: Record, chooser: Solver, stores: dict[str, Store]) -> None:
    def is_noticed(case: tuple[str, int, list[float]]) -> bool:
        kind, place, row = case
        rows = np.array([[0.5, 0, 0.5], [0, 1, 0], [0.25, 0.75, 0]])
        rows[place] = row
        if kind == "fractions" and not np.isfinite(row).all():
            return True
        return is_refused(chooser, stores[kind](rows), [0, 1])

    wrong: list[list[float]] = [
        [-0.25, 1, 0.25],
        [0.25, 1, -0.25],
        [0, 0, 0],
        [0.5, 0.5, 2**-16],
        [nan, 1, 0],
        [inf, 0, 0],
    ]
    for_each(record, "No probability vector", product(stores, [0, 2], wrong), is_noticed)
    for_each(
        record,
        "No outcome of the table",
        product(stores, [-1, 2, 0.5]),
        lambda case: is_refused(chooser, stores[case[0]](np.eye(2)), [0, 1, case[1]]),
    )


def _check_small_drifts(record: Record, chooser: Solver, stores: dict[str, Store]) -> None:
    def is_counted(kind: str) -> bool:
        if kind == "fractions":
            return is_refused(chooser, stores[kind](np.array([[0.5, 0.5, 2.0**-70]])), [0])
        rows = np.array([[0.5, 0.5, 2.0**-30], [0, 1, 0]])
        terms = Terms(2**52, 0.05, _rounding(rows, kind))
        wanted = 2 * terms.setting(METHODS["best-first"], 2).error + 2 * terms.mass_error
        require_close("ε", chooser(stores[kind](rows), [0], counts=[2**52]).epsilon, wanted)
        return bool(chooser(stores[kind](rows[:1]), [0]).epsilon == 0)

    for_each(record, "A drift that a sum in lower precision would hide", stores, is_counted)


def _tidied(candidates: Any, *rest: Any, **options: Any) -> Any:
    """Select as if the rows summed to 1 exactly, and nothing were rounded."""
    table = prepare(candidates)
    table.rounding = 0  # type: ignore[attr-defined]
    return select(table, *rest, **options)


@claim(
    "way.tables",
    "tested",
    "On tables of Fractions or doubles every method, and on singles and sparse rows three of them, "
    "report the spec's ε with ρ in it, a sound lower bound, and a choice within the guarantee. "
    "What is no distribution, or no outcome of the table, is refused.",
    control("ρ is not counted", chooser=_tidied),
    covers=("model.refusals",),
)
def _tables(record: Record, chooser: Solver = select) -> None:
    shapes = [(2, 2, 2**44, 1), (3, 9, 64, -1), (7, 4, 2**20, 0)]
    for kind in STORES:
        _check_storage(record, chooser, kind, shapes, ["best-first", "mixture", "min-distance"])
    _check_storage(record, chooser, "fractions", [(3, 4, 64, 0)], METHODS)
    _check_storage(record, chooser, "doubles", [(5, 6, 2**20, -1), (3, 3, 1, 1)], METHODS)
    _check_refusals(record, chooser, STORES)
    _check_small_drifts(record, chooser, STORES)

    def has_its_alpha(alpha: float) -> bool:
        table, rng = prepare(np.eye(3), alpha=alpha), record.rng()
        problem = table.observe(Sample(np.arange(3), np.ones(3, np.int64)), rng)
        for risk in (0.2, 0.1, 0.3, 0.0999):
            structure = problem.structure(risk, rng)
            require(structure.risk <= risk, "a structure of greater risk is used again")
            require_close("its accuracy", structure.heap_accuracy**6, 1 - alpha)
        # The first run leaves a structure that the second may use again. Whether or not the new α
        # is refused, the factor must be that of the structure in use.
        chooser(table, [0], method="preprocessed", rng=rng)
        is_refused(prepare, table, alpha=alpha / 2)
        found = chooser(table, [0], method="preprocessed", rng=rng)
        used = table.observe(problem.sample, rng).structure(0.025, rng)
        return bool(np.isclose(found.factor, 1 + 2 / used.heap_accuracy**6))

    for_each(record, "The structure has the α of the factor", [0.4, 0.9], has_its_alpha)


@claim(
    "way.large-tables",
    "tested",
    "On tables so wide or tall that they go to the kernels, and on Dask arrays if Dask is installed, "
    "best-first reports the spec's ε and lower bound, and chooses a candidate of least Ŵ.",
    control("ρ is not counted", chooser=_tidied),
)
def _large_tables(record: Record, chooser: Solver = select) -> None:
    rng = record.rng()

    def agrees(shape: tuple[str, int, int]) -> bool:
        kind, copies, stride = shape
        case = scattered_rows(5, 8, rng)
        # The furthest candidate comes first, many times over. Its copies change no Ŵ.
        order = np.argsort(np.array(case.instance.errors))[::-1]
        small = _drifted(observed(np.array(case.instance.table)[order], case.counts), kind, 1)
        counts, exact = np.array(case.counts) * 2**40, observed(small, case.counts).instance
        rows = np.zeros((copies + 5, 8 * stride))
        rows[:, stride - 1 :: stride] = small[[0] * copies + [*range(5)]]
        found = chooser(STORES[kind](rows), np.arange(1, 9) * stride - 1, counts=counts)
        rho = _rounding(rows, kind)
        terms = Terms(int(counts.sum()), 0.05, rho, 2 * rho)
        error, least = (
            terms.setting(METHODS["best-first"], len(rows)).error,
            min(exact.max_semi_distances),
        )
        require_close("ε", found.epsilon, 2 * error + 2 * rho)
        require_close("the lower bound", found.opt_lower_bound, max(0, least - error), rho)
        chosen = exact.max_semi_distances[max(0, (found.index or 0) - copies)]
        rows[-1, -1] -= 2
        rows[-1, 0] += 2
        return bool(chosen <= least + 2 * rho < max(exact.max_semi_distances)) and is_refused(
            chooser, STORES[kind](rows), [0]
        )

    shapes = [("doubles", 0, 2**15), ("doubles", 5000, 1), ("sparse rows", 5000, 3)]
    shapes += [("sparse with repeats", 5000, 1), ("sparse and descending", 5000, 1)]
    for_each(record, "Wide and tall", shapes, agrees)
    if find_spec("dask"):
        with import_module("dask").config.set(scheduler="synchronous"):
            _check_storage(record, chooser, "Dask", [(5, 3, 2**44, -1)], ["best-first", "mixture"])
            _check_refusals(record, chooser, DASK)
            _check_small_drifts(record, chooser, DASK)
