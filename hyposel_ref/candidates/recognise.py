"""Tell which kind of candidate set a caller passed."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hyposel_ref.candidates.base import Candidates, describe
from hyposel_ref.candidates.densities.density import DensityCandidates
from hyposel_ref.candidates.laws import (
    is_distribution,
    is_on_the_line,
    keep_normals_in_pickles,
    lacking,
)
from hyposel_ref.candidates.mixed import parts_of
from hyposel_ref.candidates.models import ModelCandidates, is_model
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
    if _is_law(given):
        raise InputError("candidates must be a sequence of distributions, not a single one")
    listed = isinstance(given, list | tuple) or getattr(given, "dtype", None) == np.dtype(object)
    if listed and any(map(_is_law, given)):
        return _distributions(list(given), names)
    if listed and any(map(has_labels, given)):
        return table_of_labelled(list(given), names)
    if listed and not all(map(_may_be_masses, given)):
        _require_laws(list(given), names)
    return DenseTable(as_masses(given), names)


def _is_law(given: Any) -> bool:
    return is_distribution(given) or is_model(given)


def _may_be_masses(given: Any) -> bool:
    """Say whether it looks like a row or a number. A pipeline of estimators has a length too."""
    signs = "__len__", "__array__", "__float__"
    return any(hasattr(given, name) for name in signs) and not hasattr(given, "fit")


def _require_laws(members: list[Any], names: list[str] | None) -> None:
    """Refuse a member that is no law: if there is one, the first that is no row of masses either."""
    unusable = [index for index, member in enumerate(members) if not _is_law(member)]
    for index in sorted(unusable, key=lambda index: _may_be_masses(members[index]))[:1]:
        member = members[index]
        hint = (
            "; of fitted models, only a bare GaussianMixture, BayesianGaussianMixture, "
            "KernelDensity or gaussian_kde is taken as it is"
        )
        raise InputError(
            f"{describe(index, names)} is no distribution: this {type(member).__name__} lacks "
            f"{', and '.join(lacking(member))}{hint if hasattr(member, 'fit') else ''}"
        )


def _distributions(members: list[Any], names: list[str] | None) -> Candidates:
    _require_laws(members, names)
    keep_normals_in_pickles()
    if any(map(is_model, members)):
        return ModelCandidates(members, names)
    if all(is_on_the_line(part) for member in members for _, part in parts_of(member)):
        return LineCandidates(members, names)
    return DensityCandidates(members, names)
