from importlib.util import find_spec

import pytest

from verify.engine.claim import run_claim
from verify.engine.discovery import all_claims
from verify.engine.findings import Findings
from verify.evidence.second_solver import ask_cvc5
from verify.report import page, text


@pytest.mark.parametrize("claim", all_claims(), ids=lambda claim: claim.id)
def test_claim_holds_and_its_control_is_rejected(claim):
    result = run_claim(claim)
    assert result.failure is None, result.failure
    assert claim.id in text.explanation(claim, result)
    assert claim.id in page.render(Findings([(claim, result)]))
    if find_spec("cvc5"):
        assert [s.text for s in result.steps if s.smtlib and ask_cvc5(s.smtlib) != "unsat"] == []
