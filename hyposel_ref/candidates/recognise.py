"""Tell which kind of candidate set a caller passed."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hyposel_ref.candidates.base import Candidates, describe
from hyposel_ref.candidates.densities.density import DensityCandidates
from hyposel_ref.candidates.laws import is_distribution, is_on_the_line, keep_normals_in_pickles
from hyposel_ref.candidates.mixed import parts_of
from hyposel_ref.candidates.real_line.line import LineCandidates
from hyposel_ref.candidates.tables.alignment import has_labels, table_of_frame
from hyposel_ref.candidates.tables.masses import as_masses
from hyposel_ref.candidates.tables.series import table_of_labelled
from hyposel_ref.candidates.tables.sparse import SparseTable
from hyposel_ref.candidates.tables.table import DenseTable
from hyposel_ref.errors import InputError
from hyposel_ref.identity import is_frame


def recognise(given: Any) -> Candidates:
    """Return the candidates, validated."""
    if isinstance(given, Candidates):
        return given
    # Asking by name spares the import of libraries that the caller does not use.
    if hasattr(given, "tocsr"):
        return SparseTable(given)
    if hasattr(given, "__dask_graph__") and hasattr(given, "rechunk"):
        from hyposel_ref.candidates.tables.distributed import DaskTable

        return DaskTable(given)
    if is_frame(given):
        return table_of_frame(given)
    names = None
    if isinstance(given, Mapping):
        names, given = [str(name) for name in given], list(given.values())
    elif hasattr(given, "iloc") and given.index.dtype.kind not in "iu":  # From pandas.
        names = [str(name) for name in given.index]
    elif hasattr(given, "__next__"):
        given = list(given)
    if is_distribution(given):
        raise InputError("candidates must be a sequence of distributions, not a single one")
    listed = isinstance(given, list | tuple) or getattr(given, "dtype", None) == np.dtype(object)
    if listed and any(map(is_distribution, given)):
        return _distributions(list(given), names)
    if listed and any(map(has_labels, given)):
        return table_of_labelled(list(given), names)
    return DenseTable(as_masses(given), names)


def _distributions(members: list[Any], names: list[str] | None) -> Candidates:
    for index, member in enumerate(members):
        if not is_distribution(member):
            raise InputError(
                f"{describe(index, names)} is no distribution: it needs rvs, and pdf or pmf"
            )
    keep_normals_in_pickles()
    if all(is_on_the_line(part) for member in members for _, part in parts_of(member)):
        return LineCandidates(members, names)
    return DensityCandidates(members, names)
