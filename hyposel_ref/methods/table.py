"""The registry of methods and their guarantees, for the commands, the verifier and the kit."""

from fractions import Fraction

from hyposel_ref import bounds
from hyposel_ref.algorithms import elimination, known_opt, mixture, weighted_medians
from hyposel_ref.algorithms.approx_min_distance import approx_epsilon
from hyposel_ref.algorithms.cutting import margin_of
from hyposel_ref.algorithms.factor_two import factor_two_epsilon
from hyposel_ref.algorithms.improper import improper_epsilon
from hyposel_ref.algorithms.multiplicative import MAX_ROUNDS
from hyposel_ref.algorithms.seed import seed_epsilon
from hyposel_ref.algorithms.threshold.search import threshold_epsilon
from hyposel_ref.algorithms.tournament import tournament_epsilon
from hyposel_ref.algorithms.weighted_quantiles import quantiles_epsilon
from hyposel_ref.errors import InputError
from hyposel_ref.methods import cutting, runners, sliding, weighted
from hyposel_ref.methods.factor_two import run_factor_two
from hyposel_ref.methods.interface import Method, Setting, all_sets
from hyposel_ref.methods.quantiles import run_weighted_quantiles
from hyposel_ref.numeric import Real


def _ratio(s: Setting) -> Real:
    return mixture.mixture_ratio(s.n) if s.ratio is None else s.ratio


def _ratio_times_the_error(s: Setting) -> Real:
    return mixture.mixture_epsilon(_ratio(s), s.error, s.slack)


def _twice_the_error(s: Setting) -> Real:
    return bounds.factor_three_epsilon(s.error, s.slack)


def _bound_and_twice_the_error(s: Setting) -> Real:
    return known_opt.known_opt_epsilon(s.opt_bound, s.error, s.slack)


def _deviations_of_the_medians(s: Setting) -> Real:
    return weighted_medians.deviations(s.n, s.samples, s.risk, lib=s.lib).epsilon() + s.slack


_ENTRIES = [
    Method(
        "best-first",
        runners.run_best_first,
        factor=lambda s: 3,
        epsilon=_twice_the_error,
        max_candidates=10**10,
        certifies=True,
    ),
    Method(
        "first-proof",
        runners.run_first_proof,
        factor=lambda s: 3,
        epsilon=_twice_the_error,
        max_candidates=10**10,
        certifies=True,
    ),
    Method(
        "mixture",
        runners.run_mixture,
        factor=lambda s: 1 + _ratio(s),
        epsilon=_ratio_times_the_error,
        max_candidates=100_000,
        output="weights",
    ),
    Method(
        "threshold",
        runners.run_threshold,
        factor=lambda s: 3,
        epsilon=lambda s: threshold_epsilon(s.error, s.slack),
        max_candidates=200_000,
        risk_share=0.5,
        randomised=True,
    ),
    Method(
        "known-opt",
        runners.run_known_opt,
        factor=lambda s: 2,
        epsilon=_bound_and_twice_the_error,
        max_candidates=10**7,
        randomised=True,
        needs_opt_bound=True,
    ),
    Method(
        "quantile",
        runners.run_quantile,
        factor=lambda s: 3,
        epsilon=_twice_the_error,
        max_candidates=10_000,
        risk_share=0.5,
        randomised=True,
    ),
    Method(
        "elimination",
        runners.run_elimination,
        factor=lambda s: elimination.elimination_factor(0),
        epsilon=lambda s: elimination.elimination_epsilon(0, s.error, s.slack),
        max_candidates=10_000,
    ),
    Method(
        "preprocessed",
        runners.run_preprocessed,
        factor=lambda s: elimination.elimination_factor(s.alpha),
        epsilon=lambda s: elimination.elimination_epsilon(s.alpha, s.error, s.slack),
        max_candidates=3_000,
        risk_share=0.5,
        randomised=True,
        check=lambda problem: problem.check_structure(),
    ),
    Method(
        "min-distance",
        runners.run_min_distance,
        factor=lambda s: 3,
        epsilon=_twice_the_error,
        max_candidates=2_000,
        sets=all_sets,
    ),
    Method(
        "min-loss-weight",
        runners.run_min_loss_weight,
        factor=lambda s: 3,
        epsilon=_twice_the_error,
        max_candidates=100_000,
    ),
    Method(
        "scheffe-tournament",
        runners.run_tournament,
        factor=lambda s: 9,
        epsilon=lambda s: tournament_epsilon(s.error, s.slack),
        max_candidates=100_000,
        sets=all_sets,
    ),
    Method(
        "knockout",
        runners.run_knockout,
        factor=lambda s: 9,
        epsilon=None,
        max_candidates=10**8,
        randomised=True,
    ),
    Method(
        "ladder",
        runners.run_ladder,
        factor=lambda s: 2,
        epsilon=_bound_and_twice_the_error,
        max_candidates=10**7,
        risk_share=0.5,
        randomised=True,
        needs_opt_bound=True,
    ),
    Method(
        "weighted-medians",
        weighted.run_weighted_medians,
        factor=lambda s: 3,
        epsilon=_deviations_of_the_medians,
        max_candidates=10**7,
        sets=lambda n: 0,
        risk_share=1,
        randomised=True,
        max_samples=MAX_ROUNDS,
    ),
    Method(
        "mixture-lp",
        runners.run_mixture_lp,
        factor=lambda s: 1 + _ratio(s),
        epsilon=_ratio_times_the_error,
        max_candidates=3_000,
        output="weights",
    ),
    Method(
        "improper",
        weighted.run_improper,
        factor=lambda s: 2,
        epsilon=lambda s: improper_epsilon(s.n, s.samples, s.risk, lib=s.lib) + s.slack,
        max_candidates=10**6,
        sets=lambda n: 0,
        risk_share=1,
        randomised=True,
        max_samples=MAX_ROUNDS,
        output="masses",
    ),
    Method(
        "weighted-quantiles",
        run_weighted_quantiles,
        factor=lambda s: s.factor,
        epsilon=lambda s: quantiles_epsilon(s.n, s.samples, s.risk, s.factor, s.lib) + s.slack,
        max_candidates=10**6,
        sets=lambda n: 0,
        risk_share=1,
        randomised=True,
        max_samples=MAX_ROUNDS,
        output="masses",
        takes_factor=True,
    ),
    Method(
        "approx-min-distance",
        runners.run_approx_min_distance,
        factor=lambda s: 3,
        epsilon=lambda s: approx_epsilon(s.error, s.slack),
        max_candidates=50_000,
        risk_share=Fraction(2, 3),
        randomised=True,
    ),
    Method(
        "seed",
        runners.run_seed,
        factor=lambda s: 4,
        epsilon=lambda s: seed_epsilon(s.error, s.slack),
        max_candidates=200_000,
        sets=all_sets,
        randomised=True,
    ),
    Method(
        "cutting-with-margin",
        cutting.run_cutting,
        factor=lambda s: 2,
        epsilon=lambda s: margin_of(s.n, s.samples, s.risk, s.lib) + s.slack,
        max_candidates=1_000,
        sets=lambda n: 0,
        risk_share=1,
        randomised=True,
        max_samples=10**12,
        output="masses",
    ),
    Method(
        "sliding-quantile",
        sliding.run_sliding_quantile,
        factor=lambda s: 3,
        epsilon=_twice_the_error,
        max_candidates=200_000,
        risk_share=0.5,
        randomised=True,
        check_setting=sliding.check_memory,
    ),
    Method(
        "factor-two",
        run_factor_two,
        factor=lambda s: 2,
        epsilon=lambda s: min(factor_two_epsilon(s.n, s.samples, s.risk, s.lib) + s.slack, 1),
        max_candidates=10**6,
        sets=lambda n: 0,
        risk_share=1,
        randomised=True,
        max_samples=MAX_ROUNDS,
        output="masses",
    ),
]
METHODS = {method.name: method for method in _ENTRIES}


def find_method(name: str) -> Method:
    """Return the method of this name."""
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"there is no method {name!r}; choose from {', '.join(METHODS)}")
    return METHODS[name]
