"""The spec, the docstrings and the verifier name the same claims."""

import re

from verify.engine.discovery import all_claims

IDS = {claim.id for claim in all_claims(coq=True)}
TOPICS = "|".join({id.split(".")[0] for id in IDS})


def named_in(paths):
    text = "\n".join(path.read_text(encoding="utf-8") for path in paths)
    found = re.findall(rf"`((?:{TOPICS})\.[a-z0-9-]+)`", text)
    # A claim that every method has is named once, as in `NAME.cost`.
    for kind in re.findall(r"`NAME(\.[a-z-]+)`", text):
        found += [id for id in IDS if id.endswith(kind)] or [f"NAME{kind}"]
    return {name for name in found if not name.endswith((".md", ".py", ".json"))}


def test_the_spec_names_every_claim_and_no_other(root):
    assert named_in((root / "spec").glob("*.md")) == IDS


def test_docstrings_name_only_real_claims(root):
    named = named_in((root / "hyposel_ref").rglob("*.py"))
    assert len(named) > 40
    assert named <= IDS


def test_links_lead_somewhere(root):
    pages = [root / "README.md", *root.glob("docs/*.md"), *root.glob("spec/*.md")]
    links = [
        page.parent / target
        for page in [*pages, *root.glob("examples/**/*.md")]
        for target in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8"))
    ]
    assert len(links) > 40
    assert [link for link in links if not link.exists()] == []
