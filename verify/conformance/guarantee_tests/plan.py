"""The list of tests that each selector gets."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from verify.conformance.guarantee_tests import coins, sizes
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
        may_time_out: Whether a time-out is a limit of the program, and no error.
        may_decline: The same for any error or refusal, where no declaration can set the limit.
    """

    name: str
    run: Callable[[Bench], Result]
    series: str = ""
    may_time_out: bool = True
    may_decline: bool = False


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
    *(Test(f"guarantee.many-{n}", partial(sizes.many, size=n), "many") for n in sizes.CANDIDATES),
    *(
        Test(f"guarantee.wide-{d}", partial(sizes.wide, d=d), "wide", may_decline=True)
        for d in sizes.OUTCOMES
    ),
    Test("lower-bound", lower_bound, may_decline=True),
    Test("cost", cost),
]
