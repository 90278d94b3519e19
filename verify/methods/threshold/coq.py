"""The Coq theorem of ``threshold``, and its agreement with the reference."""

from hyposel_ref.algorithms.threshold import degrees, level_sets
from verify.coq_driver.coins import rational
from verify.methods.threshold import listing
from verify.templates.coq.agreement import Sampling, agrees_on_coins
from verify.templates.coq.guarantee import BY_COUNTING, WITH_COINS, Guarantee
from verify.templates.coq.reported_cost import reported_cost_in_coq
from verify.templates.coq.theorem import cost_in_coq, guarantee_in_coq, samples_in_coq

guarantee_in_coq(
    "threshold", Guarantee("Threshold", "with_coins 3", "with_coins 2", WITH_COINS, BY_COUNTING)
)
samples_in_coq("threshold")
cost_in_coq(
    "threshold",
    "call",
    "For every oracle, one threshold costs on average at most 1.5·10⁷·n·ln⁵(6n/β)/β queries.",
    "^ 5 / beta",
    "^ 5",
)
cost_in_coq(
    "threshold",
    "cost",
    "For every oracle, the draws are well formed, and the mean queries keep to threshold_bound.",
    "(threshold_bound n",
    "(1 / 2 * threshold_bound n",
)
cost_in_coq(
    "threshold",
    "rate",
    "With k calls, threshold_bound is at most 3·10⁷·k²·n·ln⁵(12kn/δ)/δ.",
    "^ 5 / delta",
    "^ 5",
    uses=("threshold.formal-call",),
)
reported_cost_in_coq(
    "threshold",
    (
        "(threshold_bound n error (delta / 2))",
        lambda s: listing.cost(s.n, s.risk, s.error, s.lib),
    ),
)
agrees_on_coins(
    "threshold",
    Sampling(
        lambda s, first: f"(@threshold {first} {rational(s.error)} {rational(s.risk)}) index",
        [(degrees, "degree_trials"), (level_sets, "level_draws")],
        [1, 2**-6, 2**-9, 2**-12, 2**-15, 2**-18],
    ),
)
