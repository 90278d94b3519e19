"""The rows that set out to make fewer queries than all pairs."""

from collections.abc import Callable
from itertools import product

from hyposel_ref.algorithms.best_first import Search
from hyposel_ref.methods.interface import Outcome, Setting
from hyposel_ref.numeric import Rng
from hyposel_ref.problem import Problem
from verify import cost_bounds
from verify.adversaries import ADVERSARIES
from verify.claim import claim, control
from verify.counting import spent, stays_within, with_all_pairs
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.rules import classes, falling, one_witness, uneven
from verify.transcript import ROWS, Case, Runner

CHARGED = "every pair is queried as well"


def _lavish(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    search = Search(problem.oracle)
    search.allowance = 2 * cost_bounds.all_pairs(problem.n) // 5
    search.run()
    return Outcome(search.winner)


@claim(
    "best-first.cost",
    "tested",
    "The row makes at most 1.2·n(n − 1)/2 queries, also against an oracle that withholds each "
    "witness until all pairs are asked. Where one candidate is the strongest witness against all "
    "others, and shows that they are worse, it makes at most 8n.",
    control("probes get two fifths of all pairs", run=_lavish),
    uses="best-first.algorithm",
)
def _best_first(record: Record, run: Runner = ROWS["best-first"]) -> None:
    def near_all_pairs(case: tuple[str, int]) -> bool:
        name, n = case
        queries, _, finished = spent(run, Case(n, ADVERSARIES[name](n)), record.rng())
        return finished and 5 * queries <= 6 * cost_bounds.all_pairs(n)

    sizes = [*range(2, 25), 40, 100, 330]
    for_each(record, "Adversaries, for n up to 330", product(ADVERSARIES, sizes), near_all_pairs)
    sizes = [20, 40, 5_000]
    cases = [Case(n, one_witness(best, n)) for n in sizes for best in (1, n // 3, n - 1)]
    stays_within(record, "One witness", run, cases, lambda case: 8 * case.n, below_all_pairs=True)


@claim(
    "threshold.cost",
    "tested",
    "On graphs where no call takes over three rounds, and a round that is sparse meets at most one "
    "in-neighbour a survivor, the row keeps to the spec's bound for such rounds, which is below all "
    "pairs. The bound for every graph is above all pairs at each n that the method accepts; runs "
    "keep to it, but that tests neither the number of rounds nor the growth Õ(n/δ).",
    control(CHARGED, run=with_all_pairs("threshold")),
    "thm:fast thm:semidist-thresh",
    uses="threshold.algorithm threshold.degree-estimates threshold.large-degree "
    "threshold.find-prompting",
)
def _threshold(record: Record, run: Runner = ROWS["threshold"]) -> None:
    def three_rounds_a_call(case: Case) -> int:
        return 2 * 3 * cost_bounds.threshold_round(case.n, case.risk / 2, 1)

    # With e = 1/2 there are two calls. A round removes one of two classes; then only 7 is left.
    n = 15_000
    dense, sparse = (Case(n, classes(2, hubs, 7), risk=0.45, error=0.5) for hubs in (n, 2))
    text = "Dense rounds, and sparse rounds"
    stays_within(record, text, run, [dense, sparse], three_rounds_a_call, below_all_pairs=True)
    stays_within(
        record,
        "Any graph",
        run,
        [Case(100, uneven(), error=1 / 8)],
        lambda case: cost_bounds.threshold(case.n, case.risk, 3),
        below_all_pairs=False,
    )


def _with_a_true_bound(record: Record, run: Runner, n: int, bound: Callable[[Case], int]) -> None:
    easy = [Case(n, classes(8, 8, n - 1)), Case(n, one_witness(n // 2), opt_bound=0.2)]
    stays_within(record, "Few stages or passes", run, easy, bound, below_all_pairs=True)
    stays_within(
        record,
        "Many of them",
        run,
        [Case(200, falling(200)), Case(300, classes(3, 60, 299))],
        bound,
        below_all_pairs=False,
    )


@claim(
    "known-opt.cost",
    "tested",
    "The row makes at most n·⌈log₂ n⌉·(24ℓ + 2) + 2n·⌈12ℓ·log₂ n⌉ queries, with ℓ = ln(n²/δ). Where "
    "that is below all pairs, only graphs that need few stages are run, and they stay far below it.",
    control(CHARGED, run=with_all_pairs("known-opt")),
    "thm:knownOPT",
    uses="known-opt.algorithm known-opt.constant known-opt.stages",
)
def _known_opt(record: Record, run: Runner = ROWS["known-opt"]) -> None:
    _with_a_true_bound(record, run, 40_000, lambda c: cost_bounds.known_opt(c.n, c.delta))


@claim(
    "ladder.cost",
    "tested",
    "The row makes at most 2⌈n/ζ⌉ + 2n·⌈12·log₂ n·ln(n²/δ)⌉ queries. Where that is below all pairs, "
    "only graphs on which the check of the bound ends early are run, and they stay far below it.",
    control(CHARGED, run=with_all_pairs("ladder")),
    uses="ladder.algorithm",
)
def _ladder(record: Record, run: Runner = ROWS["ladder"]) -> None:
    _with_a_true_bound(record, run, 16_000, lambda c: cost_bounds.ladder(c.n, c.delta, c.risk))


@claim(
    "quantile.cost",
    "tested",
    "A run in which one round samples makes at most n(2m + 1) queries, which is below all pairs at "
    "η = 0.24. The bound for ⌈ln(n/m)/η⌉ such rounds is above all pairs at each n that the method "
    "accepts; runs keep to it, but that does not test the growth Õ(n/δ²).",
    control(CHARGED, run=with_all_pairs("quantile")),
    "thm:fastselect",
    uses="quantile.algorithm quantile.rounds",
)
def _quantile(record: Record, run: Runner = ROWS["quantile"]) -> None:
    stays_within(
        record,
        "The first round removes four in five",
        run,
        [Case(900, lambda i, j: 0.75 * ((i == 0) & (j % 5 > 0)), risk=0.96)],
        lambda case: cost_bounds.quantile_after(1, case.n, case.risk),
        below_all_pairs=True,
    )
    stays_within(
        record,
        "Any semi-distances",
        run,
        [Case(40, uneven()), Case(350, uneven(), risk=0.96)],
        lambda case: cost_bounds.quantile(case.n, case.risk),
        below_all_pairs=False,
    )


@claim(
    "knockout.cost",
    "tested",
    "The row makes at most n − 1 + F(F − 1)/2 queries, with F = ⌈∛n⌉·(⌈log₂ n⌉ + 1).",
    control(CHARGED, run=with_all_pairs("knockout")),
    uses="knockout.algorithm",
)
def _knockout(record: Record, run: Runner = ROWS["knockout"]) -> None:
    cases = [Case(n, uneven()) for n in (100, 1_000, 50_000)]
    stays_within(
        record, "Any input", run, cases, lambda c: cost_bounds.knockout(c.n), below_all_pairs=True
    )
