from fractions import Fraction as F
from itertools import product

import numpy as np
import pytest

from hyposel_ref import InputError
from hyposel_ref.lower_bounds import HardInstance, PairedFamily
from hyposel_ref.lower_bounds.hard_instance import coupling_bound, mixture_distance
from verify.harness.definitions import distance


def refusal(function, *arguments):
    with pytest.raises(InputError) as caught:
        function(*arguments)
    return str(caught.value)


def test_a_candidate_is_raised_then_lowered_on_its_own_block():
    block, flat = [F(3, 2)] * 6 + [F(1, 2)] * 6, [1] * 12
    assert (24 * HardInstance(2, 2, 3).candidates()).tolist() == [block + flat, flat + block]


def test_a_truth_has_a_sink_in_each_raised_interval_and_a_spike_in_each_lowered_one():
    truth = HardInstance(2, 2, 3).truth(1, [0, 2, 1, 0])
    assert (48 * truth).tolist() == [2] * 12 + [0, 3, 3, 3, 3, 0, 1, 4, 1, 4, 1, 1]
    assert all(type(mass) is F for mass in truth)


def test_the_family_has_one_member_for_each_placing_of_the_extremes():
    truths = [(36 * truth[12:24]).tolist() for truth in HardInstance(3, 2, 3).truths(1)]
    assert len(truths) == len(set(map(tuple, truths))) == 3**4
    assert all(truth.count(0) == truth.count(2) == 2 for truth in truths)


@pytest.mark.parametrize(("n", "k", "ell"), [(2, 1, 2), (3, 2, 5)])
def test_the_stated_distances_are_those_of_the_tables(n, k, ell, rng):
    instance = HardInstance(n, k, ell)
    truth, table = instance.random_truth(1, rng), instance.candidates()
    assert (instance.intervals, instance.size) == (2 * n * k, len(truth))
    assert (instance.d0, instance.d1) == (distance(truth, table[1]), distance(truth, table[0]))
    mixture = F(2, 7) * table[1] + F(5, 7) * table[0]
    assert mixture_distance(F(2, 7), F(n), F(ell)) == distance(truth, mixture)


def test_random_truths_reach_the_whole_family(rng):
    instance = HardInstance(2, 1, 3)
    drawn = {tuple(instance.random_truth(1, rng)) for _ in range(80)}
    assert drawn == set(map(tuple, instance.truths(1)))


def test_all_samples_come_from_one_member_of_the_family(rng):
    shares = np.bincount(HardInstance(2, 1, 2).sample(1, 8000, rng), minlength=8) / 1000
    assert shares[:4] == pytest.approx([1] * 4, abs=0.15)
    assert np.sort(shares[4:].reshape(2, 2)).ravel() == pytest.approx([0, 2, 0, 2], abs=0.15)


@pytest.mark.parametrize("samples", range(7))
def test_gamma_is_the_share_of_sequences_of_intervals_with_a_repeat(samples):
    repeats = sum(len(set(drawn)) < samples for drawn in product(range(4), repeat=samples))
    assert HardInstance(2, 1, 3).gamma(samples) == F(repeats, 4**samples)


def test_without_a_repeat_a_guess_is_blind():
    assert coupling_bound(F(1, 4), 5) == F(1, 4) + F(3, 20)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ((1, 1, 2), "n must be a whole number of 2 or more, not 1"),
        ((2, 0, 2), "k must be a whole number of 1 or more, not 0"),
        ((2, 1, 1), "ell must be a whole number of 2 or more, not 1"),
        ((2, 1.5, 2), "k must be a whole number of 1 or more, not 1.5"),
    ],
)
def test_bad_parameters_of_the_hard_instance_are_named(parameters, message):
    assert refusal(HardInstance, *parameters) == message


@pytest.mark.parametrize("extremes", [[0, 0, 0], [0] * 5, [0, 0, 0, 3], [-1, 0, 0, 0]])
def test_each_interval_of_the_block_needs_one_extreme_inside_it(extremes):
    message = "extremes must be 4 positions below 3"
    assert refusal(HardInstance(2, 2, 3).truth, 0, extremes) == message


@pytest.mark.parametrize("index", [-1, 3])
def test_the_index_must_be_a_candidate(index):
    message = f"the index must be from 0 to 2, not {index}"
    assert refusal(HardInstance(3, 1, 2).truth, index, [0, 0]) == message


def test_a_pair_leans_the_way_of_its_sign():
    assert (18 * PairedFamily(6, F(1, 3)).member([1, -1, -1])).tolist() == [4, 2, 2, 4, 2, 4]


def test_the_paired_family_holds_every_choice_of_signs():
    table = 8 * PairedFamily(4, F(1, 2)).candidates()
    assert table.tolist() == [[3, 1, 3, 1], [3, 1, 1, 3], [1, 3, 3, 1], [1, 3, 1, 3]]
    assert PairedFamily(2, F(1)).candidates().tolist() == [[1, 0], [0, 1]]


def test_paired_samples_follow_their_member(rng):
    counts = np.bincount(PairedFamily(4, F(1, 2)).sample([1, -1], 8000, rng))
    assert counts == pytest.approx([3000, 1000, 1000, 3000], abs=150)


@pytest.mark.parametrize("k", [-2, 0, 3])
def test_the_points_must_pair_up(k):
    assert refusal(PairedFamily, k, F(1, 2)) == f"k must be even and positive, not {k}"


@pytest.mark.parametrize("tilt", [F(0), F(3, 2)])
def test_the_tilt_must_tell_members_apart_and_keep_masses_nonnegative(tilt):
    assert refusal(PairedFamily, 2, tilt) == f"the tilt must lie in (0, 1], not {tilt}"


@pytest.mark.parametrize("signs", [[1, 1], [1, 0, -1], [1, 2, -1]])
def test_each_pair_needs_one_sign(signs):
    assert refusal(PairedFamily(6, F(1)).member, signs) == "signs must be 3 values of 1 or -1"
