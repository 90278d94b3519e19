"""The worked rounds of the spec are those of the reference, and of the exact listing."""

import re
from fractions import Fraction

import numpy as np
import pytest

from hyposel_ref.algorithms import improper, weighted_medians
from verify.methods.improper.kit import improper_round
from verify.methods.weighted_medians.kit import median_round

TABLE = [[Fraction(x, 8) for x in row] for row in ([5, 3, 0], [1, 4, 3], [3, 0, 5])]
FLOATS, THIRDS = np.array(TABLE, float), [Fraction(1, 3)] * 3


@pytest.fixture
def shown(root):
    page = (root / "spec/weighted.md").read_text("utf-8")
    rows = re.findall(r"^\| ([^|]+) \| ([-\d/]*\d) \| (\S+) \| (\S+) \|$", page, re.M)
    return {name: list(map(Fraction, cells)) for name, *cells in rows}


def test_the_round_of_the_medians(shown):
    played = median_round(TABLE, THIRDS, sample=0, drawn=2)
    assert played[:3] == (shown["score"], shown["gain"], shown["next weight"])
    for name, x in (("test at X", 0), ("test at Y", 2)):
        assert list(weighted_medians.balanced_tests(FLOATS[:, x], np.ones(3))[1]) == shown[name]
    scores = weighted_medians.average_distances(
        3, [FLOATS[:, 0]], lambda _: FLOATS[:, 2], 1, np.random.default_rng(0)
    )
    assert list(scores) == shown["score"]


def test_the_rounds_of_improper(shown):
    first = improper_round(TABLE, THIRDS, 0, Fraction(1, 2))
    second = improper_round(TABLE, first.weights, 1, Fraction(1, 2))
    assert first.weights == shown["weight after round 1"]
    for number, played in enumerate((first, second), 1):
        assert played[:2] == (shown[f"u in round {number}"], shown[f"gain in round {number}"])
    assert improper.average_quantile(FLOATS, [0, 1]) == pytest.approx(np.array(shown["Q"], float))
