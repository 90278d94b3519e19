"""The list of tests that each selector gets."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from verify.conformance.guarantee_tests import coins, sizes, worst_cases
from verify.conformance.guarantee_tests.adversary import FAMILIES
from verify.conformance.guarantee_tests.cost import cost
from verify.conformance.guarantee_tests.lower_bound import lower_bound
from verify.conformance.guarantee_tests.search import adaptive_search
from verify.conformance.guarantee_tests.starts import STARTS
from verify.conformance.guarantee_tests.trials import Bench
from verify.conformance.results import Result


@dataclass(frozen=True)
class Test:
    """A test of a selector, named by what follows the selector's name in its id.

    Attributes:
        series: Each test of a series is harder, so it runs only if the last one was quick.
        quick: An answer is quick if it takes less than this share of the budget.
        ends_series: Whether the series waits for this test to be quick.
        may_time_out: Whether a time-out is a limit of the program, and no error.
        may_decline: The same for any error or refusal, where no declaration can set the limit.
    """

    name: str
    run: Callable[[Bench], Result]
    series: str = ""
    quick: float = 1 / 50
    ends_series: bool = True
    may_time_out: bool = True
    may_decline: bool = False


# The tables of these series grow slowly, so a slower answer is quick enough.
BRISK = 1 / 12
_MANY = [
    Test(f"guarantee.many-{n}", partial(sizes.many, size=n), "many", BRISK)
    for n in sizes.CANDIDATES
]
PLAN = [
    *(Test(f"guarantee.{name}", each.test, may_time_out=False) for name, each in FAMILIES.items()),
    Test("guarantee.often", coins.often),
    *(
        Test(
            f"guarantee.coins-{k}", partial(coins.fair, delta=10.0**-k), "coins", may_decline=k > 2
        )
        for k in range(1, 7)
    ),
    Test("guarantee.coins-long", partial(coins.fair, delta=0.005, tails=coins.LONGEST)),
    Test("guarantee.coins-rare", partial(coins.rare, delta=0.005)),
    *(
        Test(f"guarantee.hunt-{name}", partial(adaptive_search, start=start, exposes=exposes))
        for name, (start, exposes) in STARTS.items()
    ),
    Test(
        "guarantee.hunt-atoms",
        partial(
            adaptive_search,
            start=worst_cases.eased,
            exposes="its rule has a larger factor than it claims",
            move=worst_cases.change_atoms,
            steps=600,
        ),
    ),
    Test("guarantee.worst-cases", worst_cases.each_one),
    _MANY[0],
    Test("guarantee.crowd", sizes.crowd, "many", ends_series=False, may_decline=True),
    *_MANY[1:],
    *(
        Test(f"guarantee.wide-{d}", partial(sizes.wide, size=d), "wide", BRISK, may_decline=True)
        for d in sizes.OUTCOMES
    ),
    Test("lower-bound", lower_bound, may_decline=True),
    Test("cost", cost),
]
