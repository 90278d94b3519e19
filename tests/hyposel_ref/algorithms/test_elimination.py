from itertools import combinations

import numpy as np

from hyposel_ref.algorithms import elimination
from verify.harness.definitions import distance
from verify.harness.fake_oracles import matrix_oracle


def test_the_list_gives_the_first_of_the_longest_remaining_pairs(rng):
    for n in (2, 3, 5, 9, 20, 40):
        distances = np.triu(rng.integers(1, 6, size=(n, n)), 1)
        pairs, left = elimination.SortedPairs(distances + distances.T), list(range(n))
        while len(left) > 1:
            longest = max(combinations(left, 2), key=distances.__getitem__)
            assert pairs.longest_pair() == longest
            loser = rng.choice(longest)
            pairs.remove(loser)
            left.remove(loser)


def test_the_list_skips_any_number_of_broken_pairs():
    for last in combinations(range(7), 2):
        pairs = elimination.SortedPairs(np.ones((7, 7)))
        for other in set(range(7)) - set(last):
            pairs.remove(other)
        assert pairs.longest_pair() == last


def test_the_larger_error_of_the_longest_pair_goes(instances, exact_oracle):
    for instance in instances:
        w, table, left = instance.semi_distances, instance.table, list(range(instance.n))
        while len(left) > 1:
            i, j = max(combinations(left, 2), key=lambda p: distance(table[p[0]], table[p[1]]))
            left.remove(i if w[i][j] < w[j][i] else j)
        oracle = exact_oracle(instance)
        assert [elimination.select_by_elimination(oracle)] == left
        assert oracle.queries == instance.n - 1


def test_a_draw_removes_the_second_of_the_pair():
    assert elimination.select_by_elimination(matrix_oracle([[0, 0.25], [0.25, 0]])) == 0
