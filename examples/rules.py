"""Selection rules for ``hyposel-verify worst-case``. w[i][j] is the semi-distance from i to j."""

from itertools import combinations


def least_max(w):
    """Take the candidate whose largest incoming semi-distance is least."""
    n = len(w)
    return min(range(n), key=lambda j: max(w[i][j] for i in range(n)))


def least_sum(w):
    """Take the candidate whose incoming semi-distances have the least sum."""
    return w.sum(axis=0).argmin()


def least_second_largest(w):
    """Forgive each candidate its largest incoming semi-distance."""
    return min(range(len(w)), key=lambda j: sorted(w[:, j])[-2])


def most_wins(w):
    """Play all pairs. A candidate wins if its error on their Scheffé set is the smaller."""
    wins = [0] * len(w)
    for i, j in combinations(range(len(w)), 2):
        wins[j if w[i][j] < w[j][i] else i] += 1
    return wins.index(max(wins))


def winner_meets_next(w):
    """Let the winner so far play the next candidate."""
    winner = 0
    for j in range(1, len(w)):
        if w[winner][j] < w[j][winner]:
            winner = j
    return winner


def inverse_weights(w):
    """Weigh each candidate by 1/W, where W is its largest incoming semi-distance."""
    largest = [max(column) for column in w.T]
    if 0 in largest:
        return largest.index(0)
    total = sum(1 / value for value in largest)
    return [1 / value / total for value in largest]


def mixture(w):
    """The paper's mixture: a closed form on as many of the smallest W as keep a weight."""
    largest = [max(column) for column in w.T]
    if 0 in largest:
        return largest.index(0)
    kept = sorted(range(len(w)), key=lambda j: largest[j])
    while (len(kept) - 2) * largest[kept[-1]] > sum(largest[j] for j in kept):
        kept.pop()
    total = sum(largest[j] for j in kept)
    shares = [total / largest[j] - (len(kept) - 2) if j in kept else 0 for j in range(len(w))]
    return [share / sum(shares) for share in shares]
