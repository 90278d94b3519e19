"""Results as one HTML page that needs no script, font or network: its math is MathML."""

from collections import Counter
from collections.abc import Iterable
from html import escape
from itertools import groupby

from latex2mathml.converter import convert

from verify.engine.claim import MEANINGS, REGISTRY, Claim, Result
from verify.engine.findings import Findings
from verify.engine.theorem import PARTS, VERDICTS, Theorem
from verify.evidence.record import Step
from verify.report import summary
from verify.report.formulas import premises_and_conclusion
from verify.report.text import KINDS, LEVEL, UNRUN
from verify.report.tree import Branch, tree

STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 58rem; margin: 2rem auto; padding: 0 1rem;
       color: #1c2128; background: #fff; overflow-wrap: anywhere }
article { border-top: 1px solid #d0d7de; padding: .3rem 0 .8rem }
h3 { font: 600 1rem ui-monospace, monospace; margin: .6rem 0 .2rem }
p { margin: .3rem 0 } td { padding: .15rem .8rem .15rem 0; overflow-wrap: normal }
li { margin-bottom: .5rem } nav a { margin-right: .7rem; display: inline-block }
summary { cursor: pointer; color: #0550ae } small, .aside { color: #57606a }
h4 { margin: .6rem 0 0 } .summary td { overflow-wrap: anywhere }
.summary th { font-weight: 400; color: #57606a; vertical-align: top; padding: .15rem .8rem 0 0;
              white-space: nowrap }
pre { margin: 0; font-size: .85rem }
.math { overflow: auto hidden; padding: .4rem 0 } math { font-size: 1.1rem; math-style: normal }
.badge { font: 600 .8rem system-ui; padding: .1rem .5rem; border-radius: 1rem; white-space: nowrap }
.theorems { border-collapse: collapse; width: 100%; margin: 1rem 0 } th { text-align: left }
.theorems td { border-top: 1px solid #d0d7de } .tree li { margin: 0 }
.tree { list-style: none; margin: 0 0 0 .3rem; padding-left: 1rem; border-left: 1px solid #d0d7de }
.complete { background: #7fd69a } .unchecked, .missing { background: #e4e4e4 }
.proved, .in-steps { background: #c6efce } .exhaustive { background: #cfe6fd } .tested { background: #fdf0c2 }
.cited { background: #e4e4e4 } .refuted { background: #f3d9fa }
.failed { background: #b42318; color: #fff }
"""


def render(findings: Findings) -> str:
    checked = findings.checked
    failed = [claim.id for claim, result in checked if result.failure]
    verdict = f"Failed: {', '.join(map(_link, failed))}." if failed else "All checks passed."
    if findings.faults:
        verdict = f"<strong>{escape('; '.join(findings.faults))}.</strong> {verdict * bool(failed)}"
    counts = Counter(claim.status for claim, result in checked if not result.failure)
    legend = "".join(
        f"<tr><td>{counts[status]}</td><td>{_badge(status)}</td><td>{meaning}</td></tr>"
        for status, meaning in MEANINGS.items()
    )
    pages = {k: list(g) for k, g in groupby(checked, lambda pair: pair[0].id.split(".")[0])}
    sections = "".join(
        f'<h2 id="{name}">{name}</h2>{"".join(_article(*pair) for pair in pairs)}'
        for name, pairs in pages.items()
    )
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="format" content="hyposel-report 1">
<title>hyposel: what is proved, tested and false</title><style>{STYLE}</style></head><body>
<h1>What is proved, tested and false</h1>
<p>On “How fast can you find a good hypothesis?” (arXiv 2509.03734) and the methods of hyposel.
{verdict} {escape(" ".join(findings.skipped))}</p>{_theorems(findings) if findings.theorems else ""}
<h2 id="claims">The {len(checked)} claims</h2><table>{legend}</table>
<p>Each check must also reject a wrong variant, its control. {LEVEL}</p>
<nav>{" ".join(map(_link, [*pages, "by-label"]))}</nav>
{sections}<h2 id="by-label">By label of the paper</h2><table>{_index(checked)}</table>
</body></html>
"""


def _link(id: str) -> str:
    return f'<a href="#{escape(id)}">{escape(id)}</a>'


def _badge(status: str) -> str:
    return f'<span class="badge {status}">{status}</span>'


def _theorems(findings: Findings) -> str:
    rows = [f"<tr><th>theorem</th><th>{'</th><th>'.join(PARTS)}</th><th>in the paper</th></tr>"]
    for theorem in findings.theorems:
        badges = {
            part.name: _badge(findings.verdict(part))
            + ("&nbsp;*" if findings.has_unrun_proof(theorem, part) else "")
            for part in theorem.parts
        }
        name = f'<a href="#theorem-{theorem.id}">{theorem.id}</a><br><small>{theorem.title}</small>'
        cells = [name, *(badges.get(part, "") for part in PARTS), " ".join(theorem.labels)]
        rows.append(f"<tr><td>{'</td><td>'.join(cells)}</td></tr>")
    legend = "".join(
        f"<tr><td>{_badge(v)}</td><td>{text}</td></tr>" for v, text in VERDICTS.items()
    )
    if any(findings.has_unrun_proof(t, p) for t in findings.theorems for p in t.parts):
        legend += f"<tr><td>*</td><td>{UNRUN}</td></tr>"
    chains = "".join(_chains(theorem, findings) for theorem in findings.theorems)
    return (
        f'<table class="theorems">{"".join(rows)}</table><table>{legend}</table>'
        f'<h2 id="chains">The theorems</h2>{chains}'
    )


def _chains(theorem: Theorem, findings: Findings) -> str:
    def named(id: str) -> str:
        return f"{_link(id)}&nbsp;{_badge(findings.status(id))}"

    def nested(branches: list[Branch]) -> str:
        items = (
            f"<li>{named(b.id)}{' <small>as above</small>' * b.repeated}{nested(b.branches)}</li>"
            for b in branches
        )
        return f'<ul class="tree">{"".join(items)}</ul>' if branches else ""

    parts, seen = [f"<h3>{theorem.id} <small>{theorem.title}</small></h3>"], set[str]()
    parts += [*map(_section, summary.of_a_theorem(theorem.id, findings))]
    parts.append(
        f"<details{_opened(theorem.claims(REGISTRY), findings)}><summary>Chains of claims</summary>"
    )
    for part in theorem.parts:
        parts.append(f"<p>{part.name} {_badge(findings.verdict(part))}</p>")
        parts.append(nested(tree(part.roots, seen)))
        if part.correspondence:
            opened, tests = _opened(part.correspondence, findings), map(named, part.correspondence)
            parts.append(
                f"<details{opened}><summary>Correspondence tests</summary>{', '.join(tests)}</details>"
            )
    return f'<article id="theorem-{theorem.id}">{"".join(parts)}</details></article>'


def _opened(ids: Iterable[str], findings: Findings) -> str:
    return " open" if any(findings.status(id) == "failed" for id in ids) else ""


def _section(section: summary.Section) -> str:
    rows = (
        f"<tr>{f'<th>{escape(word)}</th>' if word else ''}<td>{escape(text)}</td></tr>"
        for word, text in section.paragraphs
    )
    return f'<h4>{escape(section.heading)}</h4><table class="summary">{"".join(rows)}</table>'


def _article(claim: Claim, result: Result) -> str:
    parts = [
        f"<h3>{escape(claim.id)} {_badge('failed' if result.failure else claim.status)} "
        f"<small>{escape(' '.join(claim.labels))}</small></h3><p>{escape(claim.statement)}</p>"
    ]
    if result.failure:
        parts.append(f"<p><strong>{escape(result.failure)}</strong></p>")
    if claim.corrected:
        parts.append(f"<p>What holds instead: {_link(claim.corrected)}</p>")
    if claim.uses:
        parts.append(f'<p class="aside">Uses: {", ".join(map(_link, claim.uses))}</p>')
    if claim.assumes:
        parts.append(f'<p class="aside">Assumed: {escape(" ".join(claim.assumes))}</p>')
    parts.append(
        f"<details open><summary>Evidence</summary><ol>{''.join(map(_step, result.steps))}</ol>"
        f'<p class="aside">Control: {escape(claim.control.text)}.</p></details>'
    )
    return f'<article id="{escape(claim.id)}">{"".join(parts)}</article>'


def _step(step: Step) -> str:
    if step.smtlib:
        premises, conclusion = premises_and_conclusion(step.smtlib)
        given = ", &nbsp; ".join(convert(premise.latex) for premise in premises)
        then = "</div><div class=math>and &nbsp;".join(convert(part.latex) for part in conclusion)
        body = f"given &nbsp;{given}</div><div class=math>then &nbsp;{then}"
    elif step.kind == "coq":
        body = f"<pre>{escape(step.detail)}</pre>"
    else:
        body = convert(step.latex) if step.latex else escape(step.detail)
    return f"<li>{escape(step.text)} <small>{KINDS[step.kind]}</small><div class=math>{body}</div></li>"


def _index(checked: list[tuple[Claim, Result]]) -> str:
    rows = []
    for label in sorted({label for claim, _ in checked for label in claim.labels}):
        links = (
            f"{_link(claim.id)}&nbsp;{_badge('failed' if result.failure else claim.status)}"
            for claim, result in checked
            if label in claim.labels
        )
        rows.append(f"<tr><td><code>{escape(label)}</code></td><td>{' '.join(links)}</td></tr>")
    return "".join(rows)
