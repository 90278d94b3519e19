"""Instances on which a wrong choice shows, as plain functions and as Hypothesis strategies."""

from fractions import Fraction

from hypothesis import strategies as st

from verify.harness.definitions import Instance, normalised


def near_tight(n: int, ell: int, best: int) -> Instance:
    """Return the paper's hard instance, with points that nothing tells apart merged.

    Every candidate has the same Ŵ, and all but ``best`` are at (3ℓ − 2)/ℓ times OPT.
    """
    beta = Fraction(1, ell - 1)
    sizes = [[1, ell - 1, 1, ell - 1] if i == best else [ell, ell] for i in range(n)]

    def row(special: int, heights: list[Fraction | int]) -> tuple[Fraction, ...]:
        return normalised(
            [
                size * (heights[place * 4 // len(block)] if i == special else 1)
                for i, block in enumerate(sizes)
                for place, size in enumerate(block)
            ]
        )

    table = tuple(row(i, [1 + beta, 1 + beta, 1 - beta, 1 - beta]) for i in range(n))
    return Instance(table, row(best, [0, 1 + beta, 2, 1 - beta]))


def needle(n: int, best: int, opt: Fraction = Fraction(1, 32)) -> Instance:
    """Return an instance in which every candidate but one is 1/2 away from P.

    A wrong candidate looks perfect on its set with any other wrong one, so only the best candidate
    exposes it.
    """
    half, rest = Fraction(1, 2), Fraction(1, 2 * n)
    target = (half, Fraction(0), *[rest] * n)
    wrong = (Fraction(0), half, *[rest] * n)
    good = (half - opt, opt, *[rest] * n)
    return Instance(tuple(good if i == best else wrong for i in range(n)), target)


def vectors(d: int, top: int = 6) -> st.SearchStrategy[tuple[Fraction, ...]]:
    """Probability vectors from small whole numbers, so that ties and zeros are common."""
    return st.lists(st.integers(0, top), min_size=d, max_size=d).map(
        lambda weights: normalised(weights if any(weights) else [1] * d)
    )


@st.composite
def scattered(draw: st.DrawFn, max_n: int = 6) -> Instance:
    """Any candidates, some of them equal, and a P anywhere from on one of them to far away."""
    d = draw(st.integers(2, 6))
    rows = draw(st.lists(vectors(d), min_size=2, max_size=max_n - 1, unique=True))
    table = draw(st.permutations(rows + draw(st.lists(st.sampled_from(rows), max_size=1))))
    share = Fraction(draw(st.sampled_from([1, 0, 2, 4, 16])), 16)
    pairs = zip(draw(st.sampled_from(rows)), draw(vectors(d)), strict=True)
    return Instance(tuple(table), tuple((1 - share) * a + share * b for a, b in pairs))


@st.composite
def tight(draw: st.DrawFn, max_n: int = 5) -> Instance:
    """A near-tight instance, at times with one more candidate that is far from all."""
    n = draw(st.integers(2, max_n))
    instance = near_tight(n, draw(st.sampled_from([200, 60, 9, 2])), draw(st.integers(0, n - 1)))
    far = draw(st.lists(vectors(len(instance.target), 1), max_size=1))
    return Instance((*instance.table, *far), instance.target)


def instances() -> st.SearchStrategy[Instance]:
    """Instances with ties, zeros, duplicates and near-tight ratios."""
    return st.one_of(scattered(), tight())
