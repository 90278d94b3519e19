"""A referee sees a theorem on one screen, and the table of theorems at the end of a run."""

import re
import shlex

import pytest

from hyposel_ref.methods.table import METHODS
from verify.cli import build_parser, main
from verify.engine import errata
from verify.engine.claim import REGISTRY, Result
from verify.engine.discovery import all_claims
from verify.engine.findings import Findings
from verify.engine.theorems import THEOREMS
from verify.report import page, summary, text
from verify.report.run_command import chosen, run
from verify.report.show_command import all_labels, shown

all_claims()
FALSE_STEPS = {
    "lem:r*": "threshold.level-sets-printed",
    "lemma:markov-degree": "threshold.markov-printed",
    "alg:empty_set": "threshold.bottom-printed",
}


def as_if_run(name, coq=False, failing=None):
    claims, theorems = chosen([name], coq)
    results = [Result(claim.id, "wrong" if claim.id == failing else None) for claim in claims]
    return Findings(list(zip(claims, results, strict=True)), theorems)


@pytest.mark.parametrize("name", [*THEOREMS, *all_labels()])
def test_it_fits_on_a_screen_and_its_command_selects_something(name):
    lines = shown(name).splitlines()
    assert len(lines) <= 60
    assert max(map(len, lines)) <= 100
    (command,) = re.findall(r"^  check +hyposel-verify (.*)", "\n".join(lines), re.M)
    options = build_parser().parse_args(shlex.split(command))
    assert chosen(options.only, options.coq)[0]


@pytest.mark.parametrize("id", THEOREMS)
def test_every_theorem_says_what_is_stated_and_what_is_left_unproved(id):
    theorem = THEOREMS[id]
    stated = theorem.statement
    assert all([stated.paper, stated.ours, *(stated.unproved[part.name] for part in theorem.parts)])


def test_the_main_theorem_names_its_false_steps_and_runs_no_check(monkeypatch, capsys):
    monkeypatch.setattr("verify.evidence.record.Record.__init__", None)
    assert main(["show", "thm:fast"]) == 0
    printed = capsys.readouterr().out
    assert printed == shown("threshold") + "\n"
    assert re.findall(r"false +\d\. (\S+)", printed) == list(FALSE_STEPS)
    assert re.search(r"guarantee +Proved whole in Coq", printed)
    assert re.search(r"cost +Proved whole in Coq", printed)
    assert re.search(r"cost +Tested, not proved", shown("best-first"))


def test_every_erratum_is_read_and_reaches_a_theorem(root):
    written = (root / errata.PAGE).read_text(encoding="utf-8")
    entries = len(re.findall(r"^(### |\| (?!place |---))", written, re.M))
    touched = [label for theorem in THEOREMS.values() for label in theorem.statement.touches]
    assert len(errata.errata_on(touched)) == entries > 30


def test_a_theorem_runs_its_errata_and_no_others():
    def refuted(name):
        return {claim.id for claim in chosen([name])[0] if claim.status == "refuted"}

    assert refuted("thm:fast") == set(FALSE_STEPS.values())
    assert refuted("cor:preprocessing") == {"elimination.printed"}
    assert refuted("mixture") == set()


def test_a_lemma_shows_its_claims_its_erratum_and_its_theorem():
    printed = shown("lem:r*")
    for words in "threshold: ", "threshold.level-sets (proved)", "complete graph on five vertices":
        assert words in " ".join(printed.split())


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("treshold", "did you mean threshold?"),
        ("mixture.summ", "did you mean mixture.sum?"),
        ("mixture.s*", "matches mixture.s"),
        ("", "best-first"),
    ],
)
def test_any_other_name_gets_advice(name, advice, capsys):
    assert main(["show", name]) == 2
    assert advice in capsys.readouterr().err


def test_the_explanation_and_the_page_lead_with_the_summary():
    findings = as_if_run("threshold")
    explained, html = text.explanations(findings), page.render(findings)
    head = shown("threshold").split("Evidence")[0]
    assert text.summaries(findings.theorems).startswith(f"Theorem {head}")
    assert text.UNRUN in explained
    assert html.index("lem:r* fails") < html.index('<ul class="tree">')
    failing = as_if_run("threshold", failing="threshold.cost")
    assert "cost: failed" in text.explanations(failing)
    assert "FAILED in this run" in page.render(failing)


def test_a_run_ends_with_the_theorems_and_marks_proofs_that_were_not_run():
    def verdicts(name, coq):
        lines = text.table(as_if_run(name, coq)).splitlines()
        return next(line for line in lines[-6:] if line.startswith(f"{name} ")).split()[1:4]

    assert verdicts("threshold", False) == ["tested*"] * 3
    assert verdicts("threshold", True) == ["complete"] * 3
    assert verdicts("best-first", True) == ["complete", "complete", "tested"]
    assert verdicts("preprocessed", True) == ["cited", "complete", "tested"]
    assert "*" not in verdicts("cutting-with-margin", False)[0]
    assert text.UNRUN in page.render(as_if_run("threshold"))
    assert text.UNRUN not in page.render(as_if_run("threshold", coq=True))


def test_a_claim_gives_the_path_of_its_own_file(root):
    assert REGISTRY["threshold.markov"].file == "verify/methods/threshold/proof.py"
    assert all((root / claim.file).is_file() for claim in REGISTRY.values())


@pytest.mark.parametrize(("flags", "start"), [([], "Theorem threshold: "), (["--json"], "")])
def test_explain_prints_the_summary_before_any_claim_runs(flags, start, monkeypatch, capsys):
    def stop(*_):
        raise SystemExit(capsys.readouterr().out)

    monkeypatch.setattr("verify.report.run_command.run_claims", stop)
    options = build_parser().parse_args(["--explain", "threshold", *flags])
    with pytest.raises(SystemExit) as printed:
        run(options)
    assert printed.value.code[:19] == start


def test_a_claim_is_shown_and_not_run(monkeypatch, capsys):
    monkeypatch.setattr("verify.evidence.record.Record.__init__", None)
    assert main(["show", "threshold.problem"]) == 0
    printed, claim = " ".join(capsys.readouterr().out.split()), REGISTRY["threshold.problem"]
    for words in claim.statement, "status tested", claim.control.text, *claim.uses:
        assert words in printed
    assert "verify/methods/threshold/large_graphs.py" in printed


def test_every_claim_is_shown_also_by_a_released_id():
    for claim in REGISTRY.values():
        assert all(shown(id).startswith(f"{claim.id}, ") for id in claim.covers)
        assert summary.as_text(claim.id, summary.of_a_claim(claim))


def test_errata_are_shown_without_latex():
    assert "2^r d̄/(4 log_2(1/d̄))" in " ".join(shown("lem:r*").split())
    texts = [text for each in errata.all_errata() for text in (each.place, *each.details)]
    assert [text for text in texts if re.search(r"[$\\]", text)] == []


def test_counts_and_the_bottom_symbol_are_explained():
    assert "2 in algo:delta_prompting" in " ".join(shown("threshold").split())
    assert summary.BOTTOM in shown("threshold")
    assert "⊥" not in shown("mixture")


@pytest.mark.parametrize("words", [["show", "a-toy"], ["--only", "a-toy"], ["--only", "a-toy.*"]])
def test_a_method_without_a_theorem_is_told_where_it_belongs(words, monkeypatch, capsys):
    monkeypatch.setitem(METHODS, "a-toy", METHODS["min-distance"])
    assert main(words) == 2
    assert "no theorem; state it in verify/methods/a_toy/statement.py" in capsys.readouterr().err


def test_an_unfinished_theorem_names_its_missing_claims(monkeypatch):
    assert "Unfinished" not in shown("knockout") + shown("ladder")
    missing = "ladder.algorithm", "ladder.cost"
    kept = {id: claim for id, claim in REGISTRY.items() if id not in missing}
    monkeypatch.setattr(summary, "REGISTRY", kept)
    assert "are missing\n  - ladder.algorithm\n  - ladder.cost\n\n" in shown("ladder")
