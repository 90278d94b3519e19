import json
import sys

import pytest

from hyposel_ref.methods.table import METHODS
from verify.cli import main
from verify.compare import command

PROGRAM = """
import json, sys
from verify.conformance import adapter
print(json.dumps({"protocol": 1, "selectors": [
    {"method": "twin", "factor": 3, "max_candidates": 100, "counted": True},
    {"method": "first", "factor": 3, "max_samples": 1000},
    {"method": "broken", "factor": 3},
]}), flush=True)
for line in sys.stdin:
    request = json.loads(line)
    def serve(query):
        print(json.dumps({"id": request["id"], "query": query}), flush=True)
        return json.loads(sys.stdin.readline())
    answer = {"first": {"index": 0, "epsilon": 0}, "broken": {"index": -1}}.get(request["method"])
    answer = answer or adapter.answer(request | {"method": "mixture"}, serve)
    print(json.dumps(answer | {"id": request["id"]}), flush=True)
"""


@pytest.fixture
def compare(capsys, monkeypatch):
    monkeypatch.setattr(command, "METHODS", {m: METHODS[m] for m in ("best-first", "mixture")})

    def run(*options, program=PROGRAM):
        words = ["compare", "--seeds", "2", *map(str, options), "--", sys.executable, "-c", program]
        return main(words), *capsys.readouterr()

    return run


def test_a_program_meets_the_same_instances_as_ours(compare):
    status, out, _ = compare("--json")
    rows = {row["method"]: row for row in json.loads(out)["rows"]}
    for figure in ("runs", "factor", "worst_ratio", "mean_ratio", "telling", "queries"):
        assert rows["twin"][figure] == pytest.approx(rows["mixture"][figure])
    assert rows["twin"]["queries"] == 4950
    assert rows["maximum likelihood"]["failures"] == 2
    assert (rows["first"]["runs"], rows["first"]["time"], status) == (6, None, 1)


def test_the_table_says_what_a_row_lacks(compare, tmp_path):
    out = compare("--plot", tmp_path / "c.svg")[1]
    assert "first (yours): it got 1,000 of the 100,000 samples" in out
    assert "Gaussian grid and Dirichlet need max_candidates of 100" in out
    assert "broken (yours): its runs stopped on hard, where index is -1" in out
    assert "twin (yours)" in (tmp_path / "c.svg").read_text()


@pytest.mark.parametrize(
    ("line", "cause"), [("hello", "it printed `hello`"), ('{"protocol": 1}', "no selectors")]
)
def test_a_program_with_nothing_to_compare_is_bad_usage(compare, line, cause):
    status, _, error = compare(program=f"print({line!r})")
    assert (status, cause in error) == (2, True)
