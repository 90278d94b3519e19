"""The Coq theorems of the lower bounds."""

from verify.templates.coq.theorem import Formal, theorem_in_coq

theorem_in_coq(
    "lower-bound-proper.formal",
    Formal(
        "lower_bound_proper_statement",
        "LowerBounds",
        "For every n ≥ 2 and C < 3 there is an ε > 0 such that, whatever the number of samples, on "
        "some domain no method finds a candidate within C·OPT + ε with a given chance above 1/n.",
        "C < 3",
        "C < 4",
        ("formal.lower-bounds-example",),
    ),
)
theorem_in_coq(
    "lower-bound-mixture.formal",
    Formal(
        "lower_bound_mixture_statement",
        "LowerBounds",
        "For every n ≥ 2 and C < 3 − 2/n there is an ε > 0 such that, whatever the number of "
        "samples, on some domain no method's mixture is within C·OPT + ε in expectation.",
        "3 - 2 / INR m",
        "3",
        ("formal.lower-bounds-example",),
    ),
)
theorem_in_coq(
    "formal.lower-bounds-example",
    Formal(
        "lower_bounds_example",
        "LowerBounds",
        "Some numbers and a method meet the hypotheses of the lower bounds.",
        "1 / 7",
        "1 / 9",
    ),
)
theorem_in_coq(
    "lower-bound-queries.formal",
    Formal(
        "lower_bound_queries_statement",
        "QueryLowerBound",
        "For n ≥ 2 and δ ≤ 1/4, a program that on every oracle is within 2·Ŵ of each fixed "
        "candidate with probability 1 − δ asks, on some oracle, at least min(n², n/δ)/24 questions "
        "on average. The oracles need not come from distributions.",
        "/ 24",
        "* 24",
        ("formal.lower-bound-queries-example",),
    ),
)
theorem_in_coq(
    "formal.lower-bound-queries-example",
    Formal(
        "lower_bound_queries_example",
        "QueryLowerBound",
        "There are oracles, and sliding-quantile meets the hypothesis of the lower bound on queries.",
        "(delta / 2)",
        "(1 / 2)",
    ),
)
