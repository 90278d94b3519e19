import numpy as np
import pytest

from hyposel_ref import InputError, prepare, select
from hyposel_ref.algorithms.preprocessed.furthest import FurthestNeighbours
from hyposel_ref.candidates.tables import table as table_module


def test_the_structure_is_built_once_and_serves_many_samples(rng, monkeypatch):
    builds, build = [], table_module.preprocess
    monkeypatch.setattr(table_module, "preprocess", lambda *a: builds.append(a) or build(*a))
    prepared = prepare(np.eye(6), alpha=0.25)
    found = [select(prepared, [k] * 50, method="preprocessed", rng=rng) for k in range(6)]
    assert [(f.index, f.queries) for f in found] == [(k, 5) for k in range(6)]
    assert (found[0].factor, len(builds)) == (pytest.approx(11 / 3), 1)
    select(prepared, [0], method="preprocessed", delta=0.001)
    assert len(builds) == 2


def test_a_query_does_not_scan_points_that_are_clearly_nearer(rng):
    points = rng.standard_normal((2000, 10))
    points[777] *= 30
    structure = FurthestNeighbours(points, 0.7, 0.05, rng)
    assert structure.furthest(0)[1] == 777
    assert structure.distance_evaluations < 10


@pytest.mark.parametrize("alpha", [0, 1, "x"])
def test_a_bad_alpha_is_refused(alpha):
    with pytest.raises(InputError, match="alpha"):
        prepare(np.eye(2), alpha=alpha)
