from itertools import combinations, permutations

import numpy as np
import pytest

from hyposel_ref.algorithms import knockout
from hyposel_ref.algorithms.min_distance import largest_set_errors
from hyposel_ref.algorithms.min_loss_weight import loss_weights
from hyposel_ref.algorithms.tournament import match_winners, most_wins, tournament_epsilon
from verify.harness.definitions import distance, mass, scheffe_set
from verify.harness.fake_oracles import RuleOracle, matrix_oracle


def test_min_distance_scores_each_candidate_on_every_scheffe_set(instances, exact_oracle):
    for instance in instances:
        sets = [scheffe_set(instance.table, *pair) for pair in permutations(range(instance.n), 2)]
        expected = [
            max((abs(mass(row, s) - mass(instance.target, s)) for s in sets), default=0)
            for row in instance.table
        ]
        found = largest_set_errors(exact_oracle(instance))
        assert (found.tolist(), found.dtype) == (expected, object)


def test_a_loss_weight_is_the_distance_to_the_furthest_candidate_not_beaten(
    instances, exact_oracle
):
    for instance in instances:
        w, table = instance.semi_distances, instance.table
        expected = [
            max(distance(table[i], table[j]) for i in range(instance.n) if w[i][j] >= w[j][i])
            for j in range(instance.n)
        ]
        assert loss_weights(exact_oracle(instance)).tolist() == expected


def test_the_tournament_pays_eight_errors_and_four_slacks():
    assert tournament_epsilon(100, 3) == 812


def test_the_smaller_error_wins_a_match_and_a_draw_goes_to_the_first():
    oracle = matrix_oracle([[0, 0, 0, 0.1], [0, 0, 0, 0.2], [0, 0, 0, 0.3], [0.2, 0.2, 0.2, 0]])
    assert match_winners(oracle, np.arange(3), 3).tolist() == [3, 1, 2]


def test_the_first_player_with_most_wins_takes_the_tournament(rng):
    for _ in range(30):
        w, players = rng.integers(3, size=(8, 8)) / 4, np.sort(rng.choice(8, 5, replace=False))
        winners = [j if w[i, j] < w[j, i] else i for i, j in combinations(players, 2)]
        oracle = matrix_oracle(w)
        assert most_wins(oracle, players) == max(players, key=winners.count)
        assert oracle.queries == 10


def highest_wins(n):
    return RuleOracle(n, lambda i, j: 1.0 * (j < i))


@pytest.mark.parametrize(
    ("n", "matches", "shares"),
    [
        (2, [], []),
        (8, [4, 2], [1 / 3, 2 / 3]),
        (21, [10, 5, 3], [1 / 5, 2 / 5, 3 / 5]),
        (27, [13, 7, 3, 2], [1 / 5, 2 / 5, 3 / 5, 4 / 5]),
    ],
)
def test_knockout_halves_the_field_on_a_growing_share_of_the_samples(n, matches, shares, rng, spy):
    rounds, finals = spy(knockout, "match_winners"), spy(knockout, "most_wins")
    oracle, asked = highest_wins(n), []
    assert knockout.knockout(oracle, lambda s: asked.append(s) or highest_wins(n), rng) == n - 1
    assert asked == pytest.approx(shares)
    assert [len({*played.first, *played.second}) / 2 for played in rounds] == matches
    finalists = len(finals[0].players)
    assert oracle.queries == sum(matches) + finalists * (finalists - 1) / 2


def test_knockout_sends_the_survivors_and_a_cube_root_of_each_round_to_the_final(spy):
    class FirstInLine:
        permutation = staticmethod(np.arange)

        def choice(self, players, size, replace=True):
            return np.repeat(players[0], size) if replace else players[:size]

    finals = spy(knockout, "most_wins")
    knockout.knockout(highest_wins(21), lambda _: highest_wins(21), FirstInLine())
    # The fields are 0 to 20, then 20 and 10 to 19, then 19, 20 and 15 to 18, then 19, 20 and 18.
    assert finals[0].players.tolist() == [0, 1, 2, 10, 11, 15, 18, 19, 20]
