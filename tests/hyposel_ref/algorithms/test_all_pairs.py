from hyposel_ref.algorithms import all_pairs
from verify.harness.definitions import distance


def test_max_semi_distances_are_exact_after_one_query_for_each_pair(instances, exact_oracle):
    for instance in instances:
        oracle = exact_oracle(instance)
        assert all_pairs.max_semi_distances(oracle).tolist() == instance.max_semi_distances
        assert oracle.queries == instance.n * (instance.n - 1) / 2


def test_the_matrix_holds_each_semi_distance_from_row_to_column(instances, exact_oracle):
    for instance in instances:
        found = all_pairs.semi_distance_matrix(exact_oracle(instance))
        assert found.tolist() == instance.semi_distances


def test_the_distances_are_exact_and_take_no_query(instances, exact_oracle):
    for instance in instances:
        oracle = exact_oracle(instance)
        expected = [[distance(a, b) for b in instance.table] for a in instance.table]
        assert all_pairs.distance_matrix(oracle).tolist() == expected
        assert oracle.queries == 0
