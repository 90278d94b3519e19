"""Seeded searches for a counterexample, by Hypothesis."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.strategies import SearchStrategy

from verify.evidence.record import Inconclusive, Record, Rejected, Step

Case = TypeVar("Case")

# Hypothesis would otherwise leave its caches in the user's working directory.
set_hypothesis_home_dir(Path(tempfile.gettempdir()) / "hyposel-hypothesis")


def for_all(
    record: Record,
    text: str,
    cases: SearchStrategy[Case],
    test: Callable[[Case], bool],
    examples: int = 100,
) -> None:
    """Search for a case in which the test raises ``Rejected``.

    The test returns whether its case could have failed, and a tenth of the cases must be such.
    """
    discriminating: list[bool] = []
    shrink = [] if record.is_control else [Phase.shrink]

    @seed(record.seed)
    @settings(
        max_examples=record.effort(examples),
        phases=[Phase.generate, Phase.target, *shrink],
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @given(cases)
    def search(case: Case) -> None:
        try:
            discriminating.append(test(case))
        except Rejected as rejection:
            raise Rejected(f"{text}: {rejection}, on {case}") from None

    search()
    if sum(discriminating) < len(discriminating) / 10:
        raise Inconclusive(
            f"{text}: only {sum(discriminating)} of {len(discriminating)} cases could have failed"
        )
    tried, could_fail = len(discriminating), sum(discriminating)
    detail = f"no violation found in {tried:,} cases, of which {could_fail:,} could fail"
    record.steps.append(Step("property", text, detail))
