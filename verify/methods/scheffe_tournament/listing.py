"""``scheffe-tournament`` once more, plainly, with no call to the reference's algorithms or formulas."""

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Indices, Rng
from verify.harness.transcript import Case, Transcript


def most_wins(oracle: Transcript, players: Indices) -> int:
    wins = np.zeros(len(players), int)
    for place in range(1, len(players)):
        own, theirs = oracle.ask_both(players[:place], players[place])
        wins[place] += (own < theirs).sum()
        wins[:place] += own >= theirs
    return int(players[wins.argmax()])


def scheffe_tournament(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    return Outcome(most_wins(oracle, np.arange(case.n)))
