from itertools import permutations

import numpy as np

from hyposel_ref.algorithms.min_distance import largest_set_errors
from hyposel_ref.algorithms.min_loss_weight import loss_weights
from hyposel_ref.algorithms.tournament import match_winners
from verify.harness.definitions import distance, mass, scheffe_set
from verify.harness.fake_oracles import matrix_oracle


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


def test_the_smaller_error_wins_a_match_and_a_draw_goes_to_the_first():
    oracle = matrix_oracle([[0, 0, 0, 0.1], [0, 0, 0, 0.2], [0, 0, 0, 0.3], [0.2, 0.2, 0.2, 0]])
    assert match_winners(oracle, np.arange(3), 3).tolist() == [3, 1, 2]
