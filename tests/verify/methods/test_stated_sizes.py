"""The sizes that the spec and the docs name follow from the shipped formulas."""

import math
import re

import numpy as np
import pytest

from hyposel_ref.algorithms import known_opt, quantile
from hyposel_ref.algorithms.threshold import degrees, level_sets, prompting, search
from hyposel_ref.methods.table import METHODS
from verify.coq_driver.audit import definition
from verify.coq_driver.development import shipped_development
from verify.engine.discovery import all_claims
from verify.harness.definitions import all_pairs
from verify.harness.synthetic import uneven
from verify.harness.transcript import Case, CutOff, WatchedProblem
from verify.methods.known_opt.listing import cost as known_opt_cost
from verify.methods.ladder.listing import cost as ladder_cost
from verify.methods.preprocessed.listing import list_entries
from verify.methods.quantile.listing import cost as quantile_cost
from verify.methods.sliding_quantile.listing import mean_cost as sliding_cost
from verify.methods.threshold.listing import cost as threshold_cost
from verify.templates.all_pairs import EXACT_COUNTS

DELTA, ERROR = 0.05, 0.01
RISK = DELTA / 2
BETA = search.call_risk(RISK, search.halvings(ERROR))


def first_above(needed):
    """Return the least n ≥ 2 above ``needed(n)``, which must not fall as n grows."""
    n = 2
    while n <= needed(n):
        n = math.floor(needed(n)) + 1
    return n


def trials(level, risk):
    return math.ceil(degrees.degree_trials(level, risk))


def zeta(n):
    return BETA / (2 * n)


def level_vertices(n, r):
    share = level_sets.level_share(2.0**-r, BETA / 2, level_sets.level_count(BETA / 2))
    return math.ceil(level_sets.level_draws(share, zeta(n)))


def level_trials(n, r):
    vertices = min(n, level_vertices(n, r))
    return trials(2.0 ** (-r - 1), zeta(n) / (2 * level_sets.level_count(BETA / 2) * vertices))


def prompting_trials(n, times_tau):
    t = math.ceil(prompting.phase_draws(zeta(n)))
    return trials(times_tau * prompting.prompting_level(BETA, t), zeta(n) / (6 * t * n))


def stage_draws(n):
    return math.ceil(known_opt.stage_draws(2, n, DELTA))


def quantile_draws(n, risk=RISK):
    return math.ceil(quantile.quantile_draws(n, quantile.quantile_level(risk)))


STARTS = {
    "average degree": ("threshold", lambda n: math.isqrt(trials(BETA, zeta(n)))),
    "first level's estimates": ("threshold", lambda n: level_trials(n, 1)),
    "first level's vertices": ("threshold", lambda n: level_vertices(n, 1)),
    "prompting, step 4": ("threshold", lambda n: prompting_trials(n, 2)),
    "prompting, step 2": ("threshold", lambda n: prompting_trials(n, 1 / 2)),
    "first stage": ("known-opt", lambda n: stage_draws(n) + 1),
    "first round": ("quantile", quantile_draws),
}
BOUNDS = {
    "threshold": lambda n: threshold_cost(n, RISK, ERROR),
    "known-opt": lambda n: known_opt_cost(n, DELTA),
    "ladder": lambda n: ladder_cost(n, DELTA, RISK),
    "quantile": lambda n: quantile_cost(n, RISK),
    "sliding-quantile": lambda n: sliding_cost(n, RISK),
}


@pytest.mark.parametrize("branch", STARTS)
def test_each_branch_starts_to_sample_where_stated(branch, root):
    name, needed = STARTS[branch]
    page = (root / f"spec/{name}.md").read_text(encoding="utf-8")
    assert re.search(rf"\s{first_above(needed):,}\b", page)


@pytest.mark.parametrize("name", BOUNDS)
def test_each_bound_falls_below_all_pairs_where_stated(name, root):
    n = first_above(lambda n: 2 * BOUNDS[name](n) / n + 1)
    stated = f" {n:,} " if n < 10**7 else f"*{n / 10 ** math.floor(math.log10(n)):.1f}·10"
    assert stated in (root / "docs/methods.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "kind"),
    [("threshold", "call"), *((name, "rate") for name in BOUNDS if name != "ladder")],
)
def test_a_page_gives_the_constant_of_the_rate_that_coq_proves(name, kind, root):
    theorem = f"{name.replace('-', '_')}_{kind}_statement"
    text = definition(shipped_development(), "Spec.Statements", theorem)
    digits, power = re.search(r"<= (\d+) \*(?: 10 \^ (\d+))?", text).groups("0")
    page = (root / f"spec/{name}.md").read_text(encoding="utf-8")
    stated = re.findall(r"(?:\\le\W*|`)([\d.]+)(?: \\cdot 10\^(\d+))?[\\, ]+(?:n|k|\\frac)", page)
    assert int(digits) * 10 ** int(power) in [float(a) * 10 ** int(b or 0) for a, b in stated]


def test_the_guide_gives_the_exact_counts_of_queries(root):
    all_claims()
    words = {all_pairs(9): "all pairs", 8: "n − 1", 9 * all_pairs(9): "n³/2"}
    guide = (root / "docs/methods.md").read_text(encoding="utf-8")
    for name, counts in EXACT_COUNTS.items():
        row = re.search(rf"^\| \[`{name}`\].*", guide, re.MULTILINE)[0]
        assert row.split(" | ")[3].startswith(words[counts(9)[0]]), row


@pytest.mark.parametrize(
    ("name", "risk", "needed"),
    [
        ("threshold", RISK, STARTS["average degree"][1]),
        ("known-opt", 0, STARTS["first stage"][1]),
        ("quantile", RISK, quantile_draws),
    ],
)
def test_a_run_first_draws_its_queries_at_that_size(name, risk, needed):
    def draws_at_once(n):
        case = Case(n, uneven(), budget=1, delta=DELTA, risk=risk, error=ERROR)
        rng = np.random.default_rng(0)
        with pytest.raises(CutOff):
            METHODS[name].run(WatchedProblem(case), case.setting(), rng)
        return rng.random() != np.random.default_rng(0).random()

    start = first_above(needed)
    assert (draws_at_once(start - 1), draws_at_once(start)) == (False, True)


@pytest.mark.parametrize("name", ["threshold", "quantile"])
def test_two_bounds_stay_above_all_pairs_at_the_sizes_that_are_accepted(name):
    bound = quantile_cost if name == "quantile" else lambda n, r: threshold_cost(n, r, 1)
    for n in np.geomspace(2, METHODS[name].max_candidates, 60).astype(int).tolist():
        assert all(bound(n, risk) >= all_pairs(n) for risk in (0.005, RISK, 0.2, 0.5))


def test_quantile_samples_within_its_limit_only_at_a_larger_delta():
    limit = METHODS["quantile"].max_candidates
    assert quantile_draws(limit, 0.07 / 2) < limit < quantile_draws(limit)


def test_the_estimate_of_list_entries_stays_above_n():
    sizes = [2, 3, *(10**power for power in range(1, 31))]
    assert round(list_entries(3_000, 1 / 3, RISK) / 3_000) == 13
    assert all(list_entries(n, 1 / 3, RISK) > n for n in sizes)
