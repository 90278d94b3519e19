from verify.conformance.results import Result
from verify.conformance.verdict import Verdict


def test_a_pass_says_how_rare_a_failure_the_tests_would_notice():
    rates = {"close": 0.81, "tight": 0.19}
    results = [Result(f"m.guarantee.{id}", "passed", visible_rate=r) for id, r in rates.items()]
    finding = Verdict({"method": "m"}, results).lines()[0]
    assert finding.endswith("guarantee in 19% of runs, the least sensitive in 81%.")
