"""Differential tests: compare a method with its listing, one call of the oracle at a time."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from hyposel_ref.errors import InputError, OptBoundError
from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Rng
from verify.evidence.exact import require
from verify.evidence.record import Inconclusive, Record, Step
from verify.harness.transcript import RUNNERS, Case, CutOff, Runner, Transcript, WatchedProblem

Listing = Callable[[Transcript, Case, Rng], Outcome]

CUT_OFF = "no end within the budget"
# Room for sums in another order, and for the tolerance of a linear program.
TOLERANCE = 1e-7


def scaled(name: str, **factors: float) -> Runner:
    """Return, for a control, a method's runner with some numbers of its setting multiplied."""

    def run(problem: Any, setting: Any, rng: Rng) -> Outcome:
        changes = {key: getattr(setting, key) * factor for key, factor in factors.items()}
        return RUNNERS[name](problem, replace(setting, **changes), rng)

    return run


def ending(run: Callable[[], Outcome]) -> Outcome | str:
    """Return a run's outcome, or in words why it has none."""
    try:
        return run()
    except CutOff:
        return CUT_OFF
    except OptBoundError:
        return "a refusal of opt_bound"
    except InputError as error:
        return f"a refusal ({error})"


def require_same_outcome(where: str, found: Outcome | str, expected: Outcome | str) -> None:
    if isinstance(found, str) or isinstance(expected, str):
        ends = [end if isinstance(end, str) else "an answer" for end in (found, expected)]
        require(ends[0] == ends[1], f"{where}: the method has {ends[0]}, and the listing {ends[1]}")
        return
    for field in ("index", "weights", "masses", "least", "ratio", "certificate"):
        ours, theirs = getattr(found, field), getattr(expected, field)
        if ours is None or theirs is None:
            same = ours is theirs
        else:
            same = np.shape(ours) == np.shape(theirs) and np.allclose(ours, theirs, 0, TOLERANCE)
        if not same:
            require(False, f"{where}: the method's {field} is {ours}, and the listing's {theirs}")


def require_same_coins(where: str, first: Rng, second: Rng) -> None:
    same = first.bit_generator.state == second.bit_generator.state
    require(same, f"{where}: the method draws other random numbers than the listing")


def _require_same_questions(where: str, found: Transcript, expected: Transcript) -> None:
    ours, theirs = found.questions(), expected.questions()
    shared = min(len(ours), len(theirs))
    for place in np.flatnonzero(ours[:shared] != theirs[:shared])[:1]:
        asked, listed = found.describe(ours[place]), found.describe(theirs[place])
        require(False, f"{where}: question {place + 1:,} is {asked}; the listing's is {listed}")
    counts = f"the method asks {len(ours):,} questions, and the listing {len(theirs):,}"
    require(len(ours) == len(theirs), f"{where}: {counts}")


def follows(
    record: Record, text: str, run: Runner, listing: Listing, cases: Iterable[Case]
) -> None:
    """Require the same questions in order, the same use of coins and the same outcome."""
    whole, begun, questions = [], [], 0
    for place, case in enumerate(cases):
        where, seed = f"{text}, case {place + 1} with n = {case.n:,}", record.seed + place
        listed, listed_coins = Transcript(case), case.coins(seed)
        expected = ending(partial(listing, listed, case, listed_coins))
        # One question more than the listing's is enough to tell them apart.
        budget = min(case.budget, case.budget - listed.room + 1)
        problem, coins = WatchedProblem(replace(case, budget=budget)), case.coins(seed)
        found = ending(partial(run, problem, case.setting(), coins))
        _require_same_questions(where, problem.transcript, listed)
        require_same_outcome(where, found, expected)
        questions += case.budget - max(listed.room, 0)
        if isinstance(expected, str) and expected == CUT_OFF:
            begun.append(case.n)
            continue
        whole.append(case.n)
        require_same_coins(where, coins, listed_coins)
        reported, asked = problem.oracle.queries, listed.totals()[0]
        require(reported == asked, f"{where}: {asked:,} queries are reported as {reported:,}")
    if not questions:
        raise Inconclusive(f"{text}: nothing was asked")
    runs = [
        f"{len(sizes)} {kind}, with n up to {max(sizes):,}"
        for kind, sizes in (("to their end", whole), ("from the start to a cut-off", begun))
        if sizes
    ]
    detail = f"no difference found in {questions:,} questions; runs compared: {'; '.join(runs)}"
    record.steps.append(Step("property", text, detail))
