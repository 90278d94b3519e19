"""A model of ``sliding-quantile`` that has lost what makes it fast has no proof of its cost."""

import pytest

from verify.coq_driver.development import CoqError, Development, shipped_development

MODEL = "Spec.SlidingQuantile"


def changed(true, useless):
    sources = shipped_development().sources
    assert sources[MODEL].count(true) == 1
    return Development(sources | {MODEL: sources[MODEL].replace(true, useless)})


@pytest.mark.parametrize(
    ("true", "useless"),
    [("else Done slot", "else draw_slot V"), ("(length V' <=? m)", "(length V' <=? m + n)")],
    ids=["no slot is kept", "all survivors of the first round are scanned"],
)
def test_a_useless_round_breaks_the_cost(true, useless):
    with pytest.raises(CoqError, match=r"Proofs/Sliding\w+\.v"):
        changed(true, useless).run("", ["Proofs.SlidingCost"])


def test_a_pivot_that_removes_one_slot_keeps_its_records_sound_and_loses_its_cost():
    development = changed("ceiling_log 2 (2 * #n * #n)", "ceiling_log #n #n")
    development.run("", ["Proofs.SlidingRecords"])
    with pytest.raises(CoqError, match=r"Proofs/SlidingCost\.v"):
        development.run("", ["Proofs.SlidingCost"])
