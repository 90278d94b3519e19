"""Candidates on the real line, among them some whose CDF, density and draws disagree."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy import stats

from hyposel_ref import InputError, Mixture, parse_law, select
from hyposel_ref.numeric import Array, Rng
from verify.engine.claim import claim, control
from verify.evidence.exact import require
from verify.evidence.record import Record
from verify.pipeline.figures.truth import (
    DELTA,
    Judge,
    Known,
    counted,
    density,
    files,
    masses_between,
    mixed,
    on_points,
    printed,
    require_draws,
    rounded,
    tally_text,
)

# The size of a sample with a density in it, of one of counts, and of one that is played in rounds.
DRAWN, COUNTED, ROUNDS = 60_000, 10**8, 3000


@dataclass(frozen=True)
class Case:
    """What ``select`` is given, as objects or by name, beside what each candidate truly is.

    The truth is the first candidate, with some share of it moved to ``stray``.
    """

    name: str
    given: list[Any]
    known: list[Known]
    stray: Known
    methods: tuple[str, ...] = ("best-first",)
    dtype: Any = float
    is_faulty: bool = False
    size: int | None = None


def _integrated(pdf: Any, low: float, high: float) -> Known:
    """Return the law with this density, whose CDF is found here and not asked of anyone."""
    edges = np.linspace(low, high, 20_001)
    levels = np.append(0, pdf((edges[1:] + edges[:-1]) / 2).cumsum())
    levels /= levels[-1]
    return density(
        SimpleNamespace(
            cdf=lambda x: np.interp(x, edges, levels), ppf=lambda q: np.interp(q, levels, edges)
        )
    )


def _zipf(power: float, listed: int = 20_000) -> Known:
    """Zipf's law. Past the listed points, its sums are integrals to nine digits."""
    head, start = np.arange(1, listed + 1), listed + 0.5
    masses = stats.zipf.pmf(head, power)
    tail = SimpleNamespace(
        cdf=lambda x: 1 - (np.maximum(np.floor(x) + 0.5, start) / start) ** (1 - power),
        ppf=lambda q: np.round(start * (1 - q) ** (1 / (1 - power))),
    )
    return mixed([masses.sum(), 1 - masses.sum()], [on_points(head, masses), density(tail)])


def _sound_cases() -> Iterator[Case]:
    both, far = ("best-first", "mixture"), density(stats.uniform(2, 5))
    die, shifts = stats.rv_discrete(values=([0, 1, 3], [0.6, 0.3, 0.1])), (2, -0.5, 0)
    known = [on_points(die.xk + shift, die.pk) for shift in shifts]
    yield Case("shifted points", [die(2), die(loc=-0.5), die], known, known[2])
    smooth = [stats.gamma(3), stats.norm(3.2, 1.7), stats.laplace(9), stats.lognorm(1)]
    many = (*both, "first-proof", "threshold", "min-distance", "weighted-medians")
    yield Case("densities", smooth, list(map(density, smooth)), far, many)
    yield Case("single precision", smooth, list(map(density, smooth)), far, dtype=np.float32)
    newer = [stats.Normal(mu=1, sigma=2), stats.Uniform(a=-9, b=0)]
    yield Case(
        "newer classes", newer, [density(stats.norm(1, 2)), density(stats.uniform(-9, 9))], far
    )

    counts = [stats.poisson(4), stats.binom(20, 0.21), stats.geom(0.1), stats.betabinom(60, 9, 2)]
    known = list(map(counted, counts))
    yield Case("counts", counts, known, on_points([0, 2.5, 300], [3, 1, 1]), both)
    shifted = [stats.poisson(mean, loc=-2.5) for mean in (4, 4.3, 30)]
    known = [counted(stats.poisson(mean), 1, -2.5) for mean in (4, 4.3, 30)]
    yield Case("shifted counts", shifted, known, on_points([0.5, 1], [1, 1]), both)
    wide = [stats.poisson(3e5), stats.poisson(3.002e5), stats.poisson(3.1e5)]
    yield Case("wide counts", wide, list(map(counted, wide)), counted(stats.poisson(3.004e5)))
    heavy, known = [stats.zipf(1.3), stats.zipf(3)], [_zipf(1.3), _zipf(3)]
    yield Case("a heavy tail", heavy, known, on_points([7], [1]), size=2 * 10**6)

    tenths = [rounded(stats.norm(centre, 2), 0.1) for centre in (5, 5.2, 14)]
    names = [f"rounded(norm({centre}, 2), 0.1)" for centre in (5, 5.2, 14)]
    yield Case("tenths", names, tenths, on_points([5, 5.05], [2, 1]), both)
    yield Case("tenths in single precision", names, tenths, tenths[2], dtype=np.float32)
    names = ["scaled(poisson(6), 0.25, -1.125)", "rounded(norm(3, 1), 0.25, 0.125)"]
    known = [counted(stats.poisson(6), 0.25, -1.125), rounded(stats.norm(3, 1), 0.25, 0.125)]
    yield Case("quarters with an offset", names, known, on_points([-9.125], [1]), both)
    values, rows = [0.1, 0.7, 3.3], [[0.7, 0.2, 0.1], [0.1, 0.1, 0.8]]
    listed = [stats.rv_discrete(values=(values, row)) for row in rows]
    known = [on_points(values, row) for row in rows]
    yield Case("listed points", listed, known, on_points([0.7, 1], [1, 1]), both, np.float32)

    zero, waits, few = on_points([0], [1]), density(stats.expon()), counted(stats.poisson(1))
    names = ["0.3*point(0) + 0.7*expon()", "expon()", "poisson(1)", "0.9*point(0) + 0.1*expon()"]
    known = [mixed([0.3, 0.7], [zero, waits]), waits, few, mixed([0.9, 0.1], [zero, waits])]
    yield Case("spikes", names, known, on_points([0, 1], [1, 1]), both)
    yield Case("counts beside densities", names[2::-1], known[2::-1], waits, both)
    humps = [stats.norm(-3), stats.norm(3, 0.5)]
    shares = [[0.2, 0.8], [0.3, 0.7], [0.9, 0.1]]
    known = [mixed(each, list(map(density, humps))) for each in shares]
    yield Case("mixtures", [Mixture(humps, each) for each in shares], known, far, both)


def _disguised(law: Any, step: float, name: str) -> Any:
    """Return a multiple of a law. Its class and attributes are named as if it were that law."""
    own = {
        "rvs": lambda size=None, random_state=None: step * law.rvs(size, random_state),
        "cdf": lambda x: law.cdf(np.asarray(x, float) / step),
        "ppf": lambda levels: step * law.ppf(levels),
        "support": lambda: np.multiply(step, law.support()),
        "mean": lambda: step * law.mean(),
        "std": lambda: step * law.std(),
    }
    if hasattr(law.dist, "pmf"):
        own["pmf"] = lambda x: law.pmf(np.asarray(x, float) / step)
    else:
        own["pdf"] = lambda x: law.pdf(np.asarray(x, float) / step) / step
    held = {"dist": law.dist, "args": law.args, "kwds": {}, "components": [law], "weights": [1]}
    return type(name, (SimpleNamespace,), {})(**own, **held)


def _own_cases() -> Iterator[Case]:
    """Only its methods say what a user's object is. A lone one meets narrow samples."""
    die = stats.rv_discrete(values=([1, 2, 4], [0.6, 0.3, 0.1]))()
    few, waits, stray = stats.poisson(2), stats.gamma(3), on_points([-1], [1])
    for name, law, step, known in [
        ("Point", die, 5, counted(die, 5)),
        ("Table", die, 0.1, counted(die, 0.1)),
        ("Mixture", few, 3, counted(few, 3)),
        ("Poisson", few, 0.1, counted(few, 0.1)),
        ("Mixture", waits, 9, density(stats.gamma(3, scale=9))),
    ]:
        given = [_disguised(law, step, name), law]
        pair = [known, density(law) if known.densities else counted(law)]
        for n, dtype in (2, float), (1, np.float32):
            text = f"{step} times {law.dist.name} as a {name}, among {n}"
            yield Case(text, given[:n], pair[:n], stray, dtype=dtype, size=ROUNDS)


def _faulty_cases() -> Iterator[Case]:
    normal, rival, elsewhere = stats.norm(), stats.norm(2, 3), stats.multivariate_normal(2, 9)
    # As when a CDF is found by quadrature, which misses the bump from far away.
    falling = SimpleNamespace(rvs=normal.rvs, pdf=normal.pdf, ppf=normal.ppf)
    falling.cdf = lambda x: normal.cdf(x) * (x < 40)
    turned = _integrated(stats.vonmises(2, loc=3).pdf, -np.pi, np.pi)
    faulty = {
        "a CDF that falls": (falling, density(normal)),
        "a CDF that underflows": (stats.gennorm(500), _integrated(stats.gennorm(500).pdf, -2, 2)),
        "draws that wrap": (stats.vonmises_line(2, loc=3), turned),
        "a circular law": (stats.vonmises(2, loc=3), turned),
    }
    for name, (law, known) in faulty.items():
        for other, where in (rival, "on the line"), (elsewhere, "among densities"):
            outlier, pair = on_points([999], [1]), [known, density(rival)]
            yield Case(f"{name}, {where}", [law, other], pair, outlier, is_faulty=True)


def _run(judge: Judge, case: Case, share: float, method: str, rng: Rng) -> None:
    name = f"{method} on {case.name}, with {share} of the truth astray"
    truth = mixed([1 - share, share], [case.known[0], case.stray])
    size = case.size or (DRAWN if truth.densities else COUNTED)
    values, counts = truth.sample(ROUNDS if method == "weighted-medians" else size, rng)
    order = rng.permutation(len(case.given))
    given, known = [case.given[i] for i in order], [case.known[i] for i in order]
    laws = [parse_law(each) if isinstance(each, str) else each for each in given]
    options: Any = {"counts": counts, "method": method, "delta": DELTA, "rng": rng}
    try:
        found = select(laws, values.astype(case.dtype), **options)
    except InputError as error:
        require(case.is_faulty, f"{name}: {error}")
        return
    cuts = np.unique(np.concatenate([each.cuts() for each in (truth, *known)]))
    masses = [masses_between(each, cuts) for each in known]
    target = masses_between(truth, cuts)
    if found.index is None:
        output = found.weights @ np.array(masses)
        _require_output(name, found.distribution, cuts, output, rng)
    else:
        output = masses[found.index]
        require(found.distribution is laws[found.index], f"{name}: Q is another candidate")
    judge.check(name, found, target, output, masses)
    if isinstance(given[0], str) and not truth.densities and method == "best-first":
        with files() as write:
            inputs = "--candidates", write("c.txt", "\n".join(given)), "--counts", "count"
            samples = write("s.csv", tally_text(values, counts))
            shown = printed(name, "select", *inputs, "--samples", samples)
        judge.check(f"{name}, from files", shown, target, masses[shown.index], masses)


def _require_output(name: str, law: Any, cuts: Array, masses: Array, rng: Rng) -> None:
    """The bounds speak of the law that is returned, so its CDF and its draws must be that law's."""
    is_same = np.allclose(masses_between(law, cuts), masses, 0, 1e-6)
    require(is_same, f"{name}: the output's CDF is not that of its weights")
    draws = law.rvs(DRAWN, random_state=rng)
    require_draws(name, cuts.searchsorted(draws[: DRAWN // 2]), masses)


@claim(
    "figures.line",
    "tested",
    "On the line, every figure that select returns or prints is true of the law that was drawn "
    "from, and a mixture that it returns draws from its own CDF. A candidate that contradicts "
    "itself is refused, or gets true figures too.",
    control("each bound is a tenth bolder", inflation=1.1),
)
def _line(record: Record, inflation: float = 1) -> None:
    judge, rng = Judge(record, inflation), record.rng()
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        for _ in range(record.effort(1)):
            for case in (*_sound_cases(), *_faulty_cases(), *_own_cases()):
                for method in case.methods:
                    for share in (0, 0.001 if case.is_faulty else 0.2):
                        _run(judge, case, share, method, rng)
    judge.conclude("Densities, counts, grids, points, mixtures, faulty laws and users' objects")
