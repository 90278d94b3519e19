"""The Coq theorem of ``known-opt``, and its agreement with the reference."""

from math import ceil, log2

from hyposel_ref.algorithms import known_opt
from hyposel_ref.methods.interface import Setting
from verify.coq_driver.coins import rational
from verify.methods.known_opt import listing
from verify.templates.coq.agreement import Sampling, agrees_on_coins
from verify.templates.coq.guarantee import MASSES, VALID, WITH_OWN_SETS, Guarantee
from verify.templates.coq.reported_cost import reported_cost_in_coq
from verify.templates.coq.theorem import cost_in_coq, guarantee_in_coq, samples_in_coq

guarantee_in_coq(
    "known-opt",
    Guarantee(
        "KnownOpt",
        "given_bound bound",
        "given_bound 0",
        WITH_OWN_SETS | {"delta": lambda s: s.delta},
        given=f"{MASSES} (bound : R) (scans : _) {VALID} (B : OPT <= bound)",
    ),
)
samples_in_coq("known-opt", "given_bound 0")
cost_in_coq(
    "known-opt",
    "cost",
    "For every oracle and any bound on OPT, the draws are well formed, and the queries exceed "
    "known_opt_cost with probability at most δ.",
    "(known_opt_cost",
    "(1 / 2 * known_opt_cost",
)
cost_in_coq(
    "known-opt", "rate", "known_opt_cost is at most 78·n·log₂ n·ln(n²/δ).", "78 * n", "7 * n"
)
reported_cost_in_coq(
    "known-opt", ("(known_opt_cost (INR n) delta)", lambda s: listing.cost(s.n, s.delta, s.lib))
)


def scans_of_the_check(s: Setting) -> int:
    """Return the reference's number of scans. The guarantees hold for any."""
    scans: int = ceil(log2(s.n) * known_opt.stage_draws(1, s.n, s.delta))
    return scans


def _known_opt_call(s: Setting, first: str) -> str:
    given = " ".join(map(rational, (s.opt_bound, s.error, s.delta)))
    return f"(@known_opt {first} {given} {scans_of_the_check(s)}) maybe"


agrees_on_coins(
    "known-opt", Sampling(_known_opt_call, [(known_opt, "stage_draws")], [1, 2**-4, 2**-6, 2**-8])
)
