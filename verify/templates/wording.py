"""The sentences and labels that the statements of several methods share."""

# The paper's definitions and facts behind every proof by semi-distances.
SEMI_DISTANCES = (
    "def:scheffe_set",
    "def:semi_distances",
    "prop:semidist-underest",
    "prop:semidist-approx",
    "lem:sample-scheffe",
)

_AGREES = "and it is only tested that the Python code agrees with Coq's model."
IN_COQ = (
    "That a measurable space fits Coq's model is argued in prose. Coq has exact numbers and no "
    f"partition of the line, {_AGREES}"
)
ON_A_TABLE_IN_COQ = f"Coq's proof is for exact tables on finite domains, {_AGREES}"
NOT_IN_COQ = (
    "There is no proof in Coq, and it is only tested that the Python code is this algorithm."
)
SAMPLES = "z3 proves the count from the reported ε, for exact tables only. Coq does not cover it."
SAMPLES_IN_COQ = "The count is for exact tables."
COST_IN_COQ = (
    "Coq counts the queries of its model, and not the steps between them. It is only tested that "
    "the Python code makes as many."
)
QUERIES = "Queries are counted in test runs, and no running time is proved."

SLACK = "The slack σ is 0 on an exact table; floats and other kinds of candidates add to it."


def symbols(argument: str = "2(n − 1)/δ") -> str:
    """Explain e, σ, s and queries, given the argument of the logarithm in the method's e."""
    return (
        f"On an exact table, the sampling error of s samples is e = √(ln({argument})/(2s)) and the "
        "slack σ is 0; floats and other kinds of candidates add to both. A query estimates the two "
        "semi-distances of one pair."
    )
