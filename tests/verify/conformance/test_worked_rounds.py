"""The worked rounds of the spec are those of the reference, and of the listings in fractions."""

import re
from fractions import Fraction

import numpy as np
import pytest

from hyposel_ref.algorithms import factor_two, improper, weighted_medians, weighted_quantiles
from verify.methods.improper import listing as improper_listing
from verify.methods.weighted_medians import listing as median_listing

TABLE = np.array([[5, 3, 0], [1, 4, 3], [3, 0, 5]]) * Fraction(1, 8)
FLOATS, THIRDS = TABLE.astype(float), np.full(3, Fraction(1, 3))


@pytest.fixture
def shown(root):
    page = "".join((root / f"spec/{n}.md").read_text("utf-8") for n in ("weighted", "factor-two"))
    rows = re.findall(r"^\| ([^|]+) \| ([-\d/]*\d) \| (\S+) \| (\S+) \|$", page, re.M)
    return {name: list(map(Fraction, cells)) for name, *cells in rows}


def test_the_round_of_the_medians(shown):
    scores, gains = median_listing.play_round(TABLE[:, 0], TABLE[:, 2], THIRDS)
    assert (list(scores), list(gains)) == (shown["score"], shown["gain"])
    assert list(THIRDS * (1 + gains / 5)) == shown["next weight"]
    for name, x in (("test at X", 0), ("test at Y", 2)):
        assert list(weighted_medians.balanced_tests(FLOATS[:, x], np.ones(3))[1]) == shown[name]
    scores = weighted_medians.average_distances(
        3, [FLOATS[:, 0]], lambda _: FLOATS[:, 2], 1, np.random.default_rng(0)
    )
    assert list(scores) == shown["score"]


def test_the_rounds_of_improper(shown):
    first = improper_listing.play_round(TABLE, THIRDS, 0)
    weights = THIRDS * (1 + first.gains / 2)
    second = improper_listing.play_round(TABLE, weights, 1)
    assert list(weights) == shown["weight after round 1"]
    for number, played in enumerate((first, second), 1):
        assert list(played.u) == shown[f"u in round {number}"]
        assert list(played.gains) == shown[f"gain in round {number}"]
    assert improper.average_quantile(FLOATS, [0, 1]) == pytest.approx(np.array(shown["Q"], float))


def test_the_round_of_factor_two(shown):
    odds, pairs, at_z = Fraction(1, 3), np.full((2, 3), Fraction(1, 6)), TABLE[:, 0]
    share = 1 - Fraction(factor_two.margin_of(factor_two.drift_of(odds)))
    numbers = factor_two.Constants(share, factor_two.step_of(odds), 0, 1)
    tests = weighted_quantiles.quantile_tests(at_z, weighted_quantiles.round_of(pairs, share))[1]
    assert list(tests) == shown["test at z"]

    def after(*coins):
        coin = iter(coins).__next__
        return factor_two.play_round(pairs, at_z, lambda _: at_z, coin, numbers)[1].tolist()

    assert after(0.428) == [shown["a after a sample"], shown["b after a sample"]]
    assert after(0.429, 0.249) == [shown["a after a kept draw"], shown["b after a kept draw"]]
    assert after(0.429, 0.25) == pairs.tolist()
