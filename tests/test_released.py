"""Programs and files from earlier releases keep working."""

import pickle
from importlib import import_module

import pytest

from hyposel_ref import check_certificate, select


def test_pickled_candidates_and_selections_open(root):
    stored = pickle.loads((root / "tests/stored/objects-1.pickle").read_bytes())
    sample = {"samples": [0, 1], "counts": [870, 130]}
    assert select(stored["prepared"], **sample).name == stored["selection"].name == "bent"
    assert stored["selection"].outcomes is None
    certificate = stored["selection"].certificate
    assert check_certificate(stored["prepared"], certificate=certificate, **sample) is None


@pytest.mark.parametrize(
    "path",
    [
        "density.DensityCandidates",
        "line.LineCandidates",
        "mixed.Mixture",
        "named.Point",
        "named.Rounded",
        "partition.Partition",
        "pieces.Piece",
        "sparse.SparseTable",
    ],
)
def test_a_class_that_a_pickle_may_name_is_found(path):
    module, name = path.split(".")
    assert getattr(import_module(f"hyposel_ref.candidates.{module}"), name).__name__ == name
