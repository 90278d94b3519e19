"""The steps of the proof of ``threshold``: its algebra, and what is false as printed."""

from fractions import Fraction
from itertools import product
from types import SimpleNamespace
from typing import Any

import numpy as np
import sympy
import z3

from hyposel_ref.algorithms.graph import Graph, is_edge
from hyposel_ref.algorithms.threshold import level_sets, search
from hyposel_ref.algorithms.threshold.degrees import degree_trials
from hyposel_ref.algorithms.threshold.level_sets import level_draws, level_share
from hyposel_ref.algorithms.threshold.prompting import neighbour_limit
from hyposel_ref.algorithms.threshold.solver import solve_threshold
from hyposel_ref.numeric import Indices
from verify.engine.claim import claim, control
from verify.evidence.algebra import decay, identity, positives
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.evidence.symbolic import Path, paths, term
from verify.harness.fake_oracles import matrix_oracle
from verify.templates.assumptions import CHERNOFF, INDUCTION, MISSING_ALL, UNION
from verify.templates.last_step import BEST, OPT, SLACK, D, E


def searched(*_: Any) -> list[Any]:
    """The binary search has ended with an interval from l to h."""
    w, low, high = reals("w l h")
    return [OPT + w + BEST + SLACK >= D, w <= high, high <= low + E, low <= BEST, BEST <= OPT + E]


@claim(
    "threshold.degree-constant",
    "proved",
    "With T = 16·ln(2/β)/γ trials, each tail of a degree estimate has probability at most β/2.",
    control("half as many trials", share=sympy.Rational(1, 2)),
    ("lem:deg_estimation",),
    [CHERNOFF, "A degree below γ/2 has a smaller upper tail than γ/2 has."],
)
def _degree_constant(record: Record, share: Any = 1) -> None:
    gamma, beta = positives("gamma beta")
    mean = share * degree_trials(gamma, beta, sympy) * gamma / 2
    identity(record, "The lower tail at degree γ/2", decay(mean / 8), beta / 2)
    trials, degree, gamma = reals("T d gamma")
    premises = [trials > 0, gamma > 0, degree >= gamma / 2]
    least = trials * gamma / 2 / 8
    entails(
        record,
        "Every other exponent is larger",
        premises,
        z3.And(trials * degree / 8 >= least, trials * degree / 3 >= least),
    )


@claim(
    "threshold.level-sets-printed",
    "refuted",
    "As printed: some level r < k holds a share of at least 2^r·d̄/(4·log₂(1/d̄)) of the vertices.",
    control("one edge among four vertices", degrees=("1/4", "0", "0", "0")),
    ("lem:r*",),
    corrected="threshold.level-sets",
)
def _level_sets_printed(record: Record, degrees: tuple[str, ...] = ("4/5",) * 5) -> None:
    values = list(map(sympy.Rational, degrees))
    mean = sum(values) / len(values)
    logarithm = sympy.log(1 / mean, 2)
    for r in range(1, sympy.ceiling(logarithm) + 2):
        share = sympy.Rational(
            sum(bool(d * 2**r > 1) and bool(d * 2**r <= 2) for d in values), len(values)
        )
        asked = 2**r * mean / (4 * logarithm)
        holds(
            record,
            f"With out-degrees {', '.join(degrees)}, level {r} is too small",
            share < asked,
            f"{share} < {float(asked):.3f}",
        )


@claim(
    "threshold.level-sets",
    "proved",
    "If d̄ ≥ γ and 2^−L ≤ γ/2, some level r ≤ L holds a share of at least 2^r·γ/(4L) of the vertices.",
    control("twice that share", scale=2),
    ("lem:r*",),
    ["The average degree is the sum of what the L levels and the vertices below them add."],
)
def _level_sets(record: Record, scale: int = 1) -> None:
    share, floor, gamma, levels, most, rest, mean = reals("u f gamma L a r d")
    premises = [
        gamma > 0,
        levels >= 1,
        floor > 0,
        share < scale * level_share(floor, gamma, levels),
    ]
    entails(
        record,
        "A smaller level, of degrees up to 2f, adds little",
        premises,
        share * 2 * floor < gamma / (2 * levels),
    )
    premises = [
        levels >= 1,
        most < gamma / (2 * levels),
        rest <= gamma / 2,
        mean <= levels * most + rest,
    ]
    entails(record, "If all were smaller, the average would be below γ", premises, mean < gamma)


@claim(
    "threshold.large-degree-constants",
    "proved",
    "The search misses the large level with probability at most β/2. Given good estimates, it "
    "accepts every vertex of that level, and none of degree γ/16 or less.",
    control("accepted degrees exceed γ/4", divisor=4),
    ("lem:large_degree",),
    [MISSING_ALL],
    uses=("threshold.degree-estimates", "threshold.level-sets"),
)
def _large_degree_constants(record: Record, divisor: int = 16) -> None:
    share, beta = positives("u beta")
    identity(
        record,
        "The chance of missing",
        decay(share * level_draws(share, beta, sympy)),
        beta / 2,
    )
    degree, estimate, floor, gamma = reals("d E f gamma")
    level, accepted = level_sets.accuracy_for(floor), level_sets.is_accepted(estimate, floor)
    good = z3.If(degree >= level / 2, estimate >= degree / 2, estimate < level)
    entails(record, "The level is accepted", [good, floor > 0, degree > floor], accepted)
    premises = [good, gamma > 0, floor > gamma / 4, accepted]
    entails(record, "What is accepted is large", premises, degree > gamma / divisor)


@claim(
    "threshold.markov-printed",
    "refuted",
    "As printed: if d̂ ≤ 2d̄, nine in ten survivors have at most 20·d̂·n in-neighbours.",
    control("d̂ = d̄/2", estimate=Fraction(1, 4)),
    ("lemma:markov-degree", "lem:delta_prompting"),
    corrected="threshold.markov",
)
def _markov_printed(record: Record, estimate: Fraction = Fraction(1, 50)) -> None:
    graph = Graph(matrix_oracle([[0, 1], [1, 0]]), 0)
    sizes = [len(graph.in_neighbours(v)) for v in range(2)]
    holds(
        record,
        f"On two vertices with both edges, d̂ = {estimate} is allowed",
        estimate <= 2 * Fraction(sum(sizes), 4),
    )
    holds(record, "Yet no neighbourhood is small", min(sizes) > neighbour_limit(estimate, 2))


@claim(
    "threshold.markov",
    "proved",
    "If d̄ ≤ 2d̂, at most a tenth of the survivors have more than 20·d̂·n in-neighbours. An estimate "
    "below δ gives d̄ < 2δ, so δ serves as d̂.",
    control("the limit is 10·d̂·n", limit=lambda bound, n: 10 * bound * n),
    ("lemma:markov-degree", "thm:semidist-thresh"),
    uses=("threshold.degree-estimates",),
)
def _markov(record: Record, limit: Any = neighbour_limit) -> None:
    share, mean, bound, n, estimate, delta = reals("f d b n E delta")
    premises = [n >= 1, bound > 0, mean <= 2 * bound, share * limit(bound, n) <= mean * n]
    entails(
        record, "The large neighbourhoods hold no more than all edges", premises, 10 * share <= 1
    )
    good = z3.Implies(mean >= delta / 2, estimate >= mean / 2)
    entails(record, "The sparse branch", [delta > 0, good, estimate < delta], mean < 2 * delta)


class _PrintedGraph(Graph):
    def spared_by(self, vertex: int, survivors: Indices) -> Indices:
        return survivors.compress(self.oracle.pairs(vertex, survivors)[0] < self.threshold)


@claim(
    "threshold.bottom-printed",
    "refuted",
    "As printed: the algorithm that removes survivors on ŵ ≥ b solves the threshold problem.",
    control("removal on ŵ > b", graph=Graph),
    ("thm:semidist-thresh", "alg:empty_set"),
    corrected="threshold.bottom",
)
def _bottom_printed(record: Record, graph: Any = _PrintedGraph) -> None:
    answer = solve_threshold(graph(matrix_oracle([[0, 1], [0, 0]]), 0), 0.25, record.rng())
    text = "For H_0 = P = (1, 0), H_1 = (0, 1) and b = 0 it returns ⊥, though no edge enters 0"
    holds(record, text, answer is None)


@claim(
    "threshold.bottom",
    "proved",
    "The shipped removal drops a survivor only on a semi-distance above b. So if it drops *, then "
    "Ŵ(*) > b.",
    control("removal on ŵ ≥ b", graph=_PrintedGraph),
    ("thm:semidist-thresh", "def:threshold-problem"),
)
def _bottom(record: Record, graph: Any = Graph) -> None:
    w, b = reals("w b")

    def is_dropped(path: Path) -> bool:
        oracle = SimpleNamespace(pairs=lambda *_: (np.array([path.symbolic(w)]), None))
        return not graph(oracle, path.symbolic(b)).spared_by(1, np.array([0])).size

    dropped = z3.Or(*(z3.And(*path.facts) for path, gone in paths([w >= 0], is_dropped) if gone))
    entails(record, "On every path that drops *", [dropped, w <= BEST], b < BEST)


@claim(
    "threshold.invariant",
    "proved",
    "If each answer is valid, a step of the shipped search halves the interval and keeps low ≤ Ŵ(*) "
    "and ŵ(*→answer) ≤ high.",
    control(
        "a vertex raises the lower end",
        step=lambda solve, low, high, answer: search.narrowed(solve, high, low, answer),
    ),
    ("thm:bin-search",),
    [INDUCTION, "At first low = 0 and high = 1, and no semi-distance exceeds 1."],
    uses=("threshold.problem",),
)
def _invariant(record: Record, step: Any = None) -> None:
    low, high, *into = reals("l h w v")
    before = [low < high, low <= BEST, into[0] <= high]
    for text, found in (("After ⊥", None), ("After a vertex", 1)):

        def narrow(path: Path, found: int | None = found) -> Any:
            def solve(threshold: Any) -> int | None:
                b = term(threshold)
                path.facts.append(z3.Not(is_edge(into[1], b)) if found else is_edge(BEST, b))
                return found

            return (step or search.narrowed)(solve, path.symbolic(low), path.symbolic(high), 0)

        for path, (lower, upper, answer) in paths(before, narrow):
            lower, upper = term(lower), term(upper)
            # As one inequality: how far the invariant, or the halving, is missed.
            misses = [lower - BEST, into[answer] - upper, abs(2 * (upper - lower) - (high - low))]
            entails(record, text, path.facts, sum(z3.If(x > 0, x, 0) for x in misses) == 0)


@claim(
    "threshold.search",
    "exhaustive",
    "For three halvings and every pattern of ⊥ and vertices, monotone or not, the search returns "
    "the answer of threshold 0 or of one just above a ⊥, in at most four calls.",
    control("it takes two halvings", steps=2),
    ("thm:bin-search",),
)
def _search(record: Record, steps: int = 3) -> None:
    def is_just_above(answers: tuple[bool, ...]) -> bool:
        asked: list[int] = []

        def solve(threshold: float) -> int | None:
            asked.append(int(8 * threshold))
            return asked[-1] + 1 if answers[asked[-1]] else None

        place = (search.binary_search(solve, steps) or 9) - 1
        return len(asked) <= 4 and (place == 0 or (place - 1 in asked and not answers[place - 1]))

    for_each(record, "All patterns", product([False, True], repeat=8), is_just_above)
    widths = [Fraction(k, 64) for k in range(1, 65)]
    for_each(
        record,
        "The number of halvings is the least that reaches a width",
        widths,
        lambda w: w / 2 < np.exp2(-search.halvings(w)) <= w,
    )


@claim(
    "threshold.guarantee",
    "proved",
    "If each call's answer is valid, a search to resolution e gives 3·OPT + 3e + σ. The risks that "
    "it hands to its calls add up to at most its own.",
    control("epsilon is 2e + σ", epsilon=lambda e, slack: 2 * e + slack),
    ("thm:bin-search", "thm:fast"),
    [UNION],
    uses=("model.slack", "threshold.invariant", "threshold.search", "threshold.problem"),
)
def _guarantee(record: Record, epsilon: Any = search.threshold_epsilon) -> None:
    entails(record, "By threshold.invariant", searched(), D <= 3 * OPT + epsilon(E, SLACK))
    risk, steps = reals("zeta m")
    entails(
        record,
        "One call at 0 and m more",
        [steps >= 0],
        (steps + 1) * search.call_risk(risk, steps) <= risk,
    )
