"""Without its fast steps ``threshold`` is still right, and only the proof of its cost objects."""

import pytest

from verify.coq_driver.development import CoqError, Development, shipped_development

NO_LEVELS = {
    "Spec.Threshold": ("try_in_turn (seq 1 (level_count gamma))", "try_in_turn (seq 1 O)"),
    "Proofs.ThresholdPlain": ("first_result (seq 1 (level_count gamma))", "first_result (seq 1 O)"),
}
NO_NEIGHBOURS = {
    "Spec.Threshold": ("<=? 20 * beta * #n", "<=? 0 * beta * #n"),
    "Proofs.ThresholdPlain": ("(20 * beta * INR n)", "(0 * beta * INR n)"),
}


@pytest.mark.parametrize(
    "changes",
    [NO_LEVELS, NO_NEIGHBOURS],
    ids=["no level is searched", "no in-neighbour is tried"],
)
def test_a_useless_fast_step_breaks_the_cost_and_keeps_the_guarantee(changes):
    sources = dict(shipped_development().sources)
    for module, (fast, useless) in changes.items():
        assert sources[module].count(fast) == 1
        sources[module] = sources[module].replace(fast, useless)
    development = Development(sources)
    development.run("", ["Proofs.ThresholdProblem"])
    with pytest.raises(CoqError, match=r"ThresholdProgress\.v"):
        development.run("", ["Proofs.ThresholdCost"])
