"""Every output that a method of the spec may give on a fixed sample."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations

from sympy.solvers.simplex import linprog

from hyposel_ref.candidates.base import DEFAULT_ALPHA
from hyposel_ref.methods.interface import Setting
from hyposel_ref.methods.table import METHODS
from hyposel_ref.problem import Approximation
from hyposel_ref.solve import plan
from verify.conformance import rounds
from verify.conformance.messages import Json, instance_of
from verify.definitions import Instance, distance, mass, scheffe_set, weights_by_definition

# Irrational numbers are written with this denominator, rounded in the program's favour.
GRAIN = 10**12
MEDIAN_RISK, NEGLIGIBLE = Fraction(1, 16), 1e-20


def valid_selections(request: Json) -> Json:
    """Return the valid outputs, and the strongest guarantee that may be claimed for them."""
    instance, method = instance_of(request), METHODS[request["method"]]
    setting = setting_of(request)
    if instance.n == 1:
        only = {"index_in": [0]} if method.output == "index" else None
        values = [Fraction(1)] if method.output == "weights" else instance.table[0]
        return only or {"equals": {method.output: values}}
    valid = _RULES[method.name](instance, setting)
    setting = replace(setting, ratio=valid.pop("ratio", None))
    if setting.risk and "refused" not in valid:
        valid.setdefault("risk", request["delta"])
    if method.epsilon is None or "refused" in valid:
        return valid
    promise = {"factor": method.factor(setting), "epsilon": method.epsilon(setting)}
    return valid | {name: _rounded(value, math.floor) for name, value in promise.items()}


def setting_of(request: Json) -> Setting:
    """Return the numbers that the spec derives for this request."""
    n, samples = len(request["candidates"]), sum(request["counts"])
    setting = plan(METHODS[request["method"]], n, samples, request["delta"], Approximation())
    return replace(setting, opt_bound=request.get("opt_bound", 0), alpha=DEFAULT_ALPHA)


def _rounded(value: float, direction: Callable[[float], int]) -> Fraction:
    return Fraction(direction(round(value * GRAIN, 2)), GRAIN)


def _smallest(values: list[Fraction]) -> Json:
    return {"index_in": [i for i, value in enumerate(values) if value == min(values)]}


def _best(instance: Instance) -> int:
    return instance.max_semi_distances.index(min(instance.max_semi_distances))


def spared_by_the_best(instance: Instance, threshold: Fraction | float) -> list[int]:
    """Return those that the candidate of smallest Ŵ has no edge to.

    No algorithm knows *, so its guarantee holds whichever fixed candidate takes that part.
    """
    return [j for j, w in enumerate(instance.semi_distances[_best(instance)]) if w <= threshold]


def _known_opt(instance: Instance, setting: Setting) -> Json:
    limit, w = setting.opt_bound + setting.error, instance.semi_distances
    sources = [i for i, largest in enumerate(instance.max_semi_distances) if largest <= limit]
    if not sources:
        return {"refused": True}
    return {"index_in": [j for j in range(instance.n) if all(w[i][j] <= limit for i in sources)]}


def _ladder(instance: Instance, setting: Setting) -> Json:
    limit = setting.opt_bound + setting.error
    if min(instance.max_semi_distances) > limit:
        return {"refused": True}
    return {"index_in": spared_by_the_best(instance, limit)}


def _eliminated(instance: Instance, alpha: Fraction) -> Json:
    """Follow every choice among long pairs, and among equal errors."""
    w, table = instance.semi_distances, instance.table

    @cache
    def winners(left: tuple[int, ...]) -> frozenset[int]:
        lengths = {(i, j): distance(table[i], table[j]) for i, j in permutations(left, 2)}
        long = [pair for pair in lengths if lengths[pair] >= (1 - alpha) * max(lengths.values())]
        losers = {j for i, j in long if w[i][j] >= w[j][i]}
        rests = [winners(tuple(k for k in left if k != loser)) for loser in losers]
        return frozenset().union(*rests) if rests else frozenset(left)

    return {"index_in": sorted(winners(tuple(range(instance.n))))}


def _min_distance(instance: Instance, setting: Setting) -> Json:
    sets = [scheffe_set(instance.table, *pair) for pair in combinations(range(instance.n), 2)]
    errors = [
        [abs(mass(row, s) - mass(instance.target, s)) for s in sets] for row in instance.table
    ]
    return _smallest(list(map(max, errors)))


def _min_loss_weight(instance: Instance, setting: Setting) -> Json:
    w, rows = instance.semi_distances, list(enumerate(instance.table))
    return _smallest([max(distance(a, b) for i, a in rows if w[i][j] >= w[j][i]) for j, b in rows])


def _wins(instance: Instance) -> list[int]:
    """Return how many matches of the Scheffé tournament each candidate wins."""
    w = instance.semi_distances
    winners = [j if w[i][j] < w[j][i] else i for i, j in combinations(range(instance.n), 2)]
    return [winners.count(i) for i in range(instance.n)]


def _lead(instance: Instance, j: int) -> Fraction:
    """Return by how much j has the smaller error in its closest match."""
    w = instance.semi_distances
    return min(w[j][i] - w[i][j] for i in range(instance.n) if i != j)


def champion_of(instance: Instance) -> int | None:
    """Return the candidate that beats all others, if there is one."""
    return next((j for j in range(instance.n) if _lead(instance, j) > 0), None)


def _knockout(instance: Instance, setting: Setting) -> Json:
    """A champion wins unless a part of the sample misleads one of its matches.

    That takes an error of half its lead, which Hoeffding's inequality bounds without replacement too.
    """
    champion, matches = champion_of(instance), math.ceil(math.log2(instance.n))
    if champion is not None:
        if max(instance.target) == 1:
            return {"index_in": [champion]}
        exponent = _lead(instance, champion) ** 2 * setting.samples / (2 * matches)
        if matches * math.exp(-exponent) <= NEGLIGIBLE:
            return {"index_in": [champion], "risk": NEGLIGIBLE}
    return {"index_in": list(range(instance.n))}


def _short_run(instance: Instance, setting: Setting) -> int | None:
    """Return the one outcome of a sample that is short enough to follow exactly."""
    is_plain = max(instance.target) == 1 and len(set(map(tuple, instance.table))) > 1
    is_short = rounds.is_short(instance.n, setting.samples)
    return list(instance.target).index(Fraction(1)) if is_plain and is_short else None


def _likely_winners(law: dict[rounds.Scores, Fraction], n: int) -> Json:
    """Return the fewest candidates that hold every smallest score, but for a small risk."""

    def risk(kept: tuple[int, ...]) -> Fraction:
        def is_missed(scores: rounds.Scores) -> bool:
            return any(scores[j] < min(scores) + rounds.MARGIN for j in range(n) if j not in kept)

        return sum((chance for scores, chance in law.items() if is_missed(scores)), Fraction(0))

    sets = (kept for size in range(1, n + 1) for kept in combinations(range(n), size))
    kept = next(kept for kept in sets if risk(kept) <= MEDIAN_RISK)
    return {"index_in": list(kept), "risk": float(MEDIAN_RISK) if risk(kept) else NEGLIGIBLE}


def _radius(name: str, instance: Instance, setting: Setting) -> Fraction:
    """Return the guarantee itself. It applies only if the sample is sure: one repeated outcome."""
    method = METHODS[name]
    if method.epsilon is None or max(instance.target) < 1:
        return Fraction(1)
    return _rounded(method.factor(setting) * instance.opt + method.epsilon(setting), math.ceil)


def _weighted_medians(instance: Instance, setting: Setting) -> Json:
    sure = _short_run(instance, setting)
    if sure is not None and (
        law := rounds.law_of_the_scores(instance.table, sure, setting.samples)
    ):
        return _likely_winners(law, instance.n)
    radius = _radius("weighted-medians", instance, setting)
    return {"index_in": [j for j, error in enumerate(instance.errors) if error <= radius]}


def _improper(instance: Instance, setting: Setting) -> Json:
    if (sure := _short_run(instance, setting)) is not None:
        played = rounds.improper_rounds(instance.table, sure, setting.samples)
        if not any(each.is_free for each in played):
            return {"equals": {"masses": rounds.average(played)}}
    radius = _radius("improper", instance, setting)
    return {"masses_within": {"centre": instance.target, "radius": radius}}


def _mixture_lp(instance: Instance, setting: Setting) -> Json:
    n, largest = instance.n, instance.max_semi_distances
    rows = [[distance(a, b) for a in instance.table] for b in instance.table]
    if 0 in largest:
        ratios = [
            row[largest.index(Fraction(0))] / w for row, w in zip(rows, largest, strict=True) if w
        ]
        return {
            "equals": {"weights": weights_by_definition(largest)},
            "ratio": max([Fraction(0), *ratios]),
        }
    ratio = Fraction(0)
    if any(rows[0]):
        # With x = q/c, maximise Σx = 1/c. SymPy's simplex is reliable where 0 is feasible.
        ratio = -1 / Fraction(str(linprog([[-1] * n], rows, largest)[0]))
    limits = [ratio * w for w in largest]
    return {"weights_within": {"rows": rows, "limits": limits}, "ratio": ratio}


def _spared(instance: Instance, resolution: float) -> Json:
    return {"index_in": spared_by_the_best(instance, min(instance.max_semi_distances) + resolution)}


_RULES: dict[str, Callable[[Instance, Setting], Json]] = {
    "best-first": lambda i, s: {"index_in": [_best(i)]},
    "mixture": lambda i, s: {"equals": {"weights": weights_by_definition(i.max_semi_distances)}},
    "threshold": lambda i, s: _spared(i, s.error),
    "known-opt": _known_opt,
    "quantile": lambda i, s: _spared(i, 0),
    "elimination": lambda i, s: _eliminated(i, Fraction(0)),
    "preprocessed": lambda i, s: _eliminated(i, Fraction(s.alpha).limit_denominator(100)),
    "min-distance": _min_distance,
    "min-loss-weight": _min_loss_weight,
    "scheffe-tournament": lambda i, s: _smallest([Fraction(-count) for count in _wins(i)]),
    "knockout": _knockout,
    "ladder": _ladder,
    "weighted-medians": _weighted_medians,
    "mixture-lp": _mixture_lp,
    "improper": _improper,
}
