"""The explicit bounds on cost, as the spec states them."""

import math

from scipy.special import ndtr

from verify.listings.preprocessed import directions


def all_pairs(n: int) -> int:
    return n * (n - 1) // 2


def threshold_round(n: int, beta: float, in_neighbours: float, may_be_dense: bool = True) -> int:
    """Bound a round in which no small survivor has more in-neighbours than that."""
    zeta, gamma = beta / (2 * n), beta / 2
    levels, t = math.ceil(math.log2(1 / gamma)) + 1, _phase_draws(zeta)

    def estimate(level: float, risk: float, pairs: int = n) -> int:
        return min(pairs, math.ceil(16 * math.log(2 / risk) / level))

    dense = 0
    for r in range(1, levels + 1):
        drawn = min(n, math.ceil(4 * levels * math.log(2 / zeta) / (2**r * gamma)))
        dense += drawn * estimate(2 ** (-r - 1), zeta / (2 * levels * drawn))
    sparse = 2 * t * (n + math.floor(in_neighbours) * estimate(beta / (8 * t), zeta / (6 * t * n)))
    return estimate(beta, zeta, n * n) + max(dense * may_be_dense, sparse) + n


def threshold(n: int, risk: float, halvings: int) -> int:
    beta = risk / (halvings + 1)
    rounds = min(n, 1 + math.ceil(16 * _phase_draws(beta / (2 * n)) * math.log(n) / beta))
    return (halvings + 1) * rounds * threshold_round(n, beta, min(n, 20 * beta * n))


def _phase_draws(zeta: float) -> int:
    return math.ceil(math.log(3 / zeta) / math.log(5 / 3))


def _check_of_the_bound(n: int, delta: float) -> int:
    return 2 * n * math.ceil(12 * math.log2(n) * math.log(n**2 / delta))


def known_opt(n: int, delta: float) -> int:
    stage = n * (24 * math.log(n**2 / delta) + 2)
    return math.floor(math.ceil(math.log2(n)) * stage) + _check_of_the_bound(n, delta)


def known_opt_with_one_suspect(n: int, delta: float) -> int:
    """Bound a run whose first stage leaves one suspect, which has no incoming edge."""
    ell = math.log(n**2 / delta)
    return math.floor(n * (24 * ell + 2)) + math.ceil(48 * ell) + n


def ladder(n: int, delta: float, risk: float) -> int:
    return 2 * math.ceil(n / risk) + _check_of_the_bound(n, delta)


def _quantile_draws(n: int, risk: float) -> int:
    return math.ceil(24 * math.log(4 * n / risk) / risk)


def quantile_after(rounds: int, n: int, risk: float, left: int | None = None) -> int:
    """Bound a run in which so many rounds sample, and leave at most so many survivors."""
    m = _quantile_draws(n, risk)
    return rounds * n * (m + 1) + n * min(m, left or n - 1)


def quantile(n: int, risk: float) -> int:
    rounds = math.ceil(4 * math.log(n / _quantile_draws(n, risk)) / risk)
    return quantile_after(max(0, rounds), n, risk)


def knockout(n: int) -> int:
    f = next(f for f in range(n + 1) if f**3 >= n)
    return n - 1 + all_pairs(f * (math.ceil(math.log2(n)) + 1))


def list_entries(n: int, alpha: float, risk: float) -> float:
    """Return L·(1 + n·Φ(−ct)), the spec's estimate for one furthest-neighbour query."""
    c, t, lists = directions(n, alpha, risk / 2)
    return float(lists * (1 + n * ndtr(-c * t)))
