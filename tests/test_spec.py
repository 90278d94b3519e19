"""The spec, the docstrings and the verifier name the same claims, and link to each other."""

import re
from collections import Counter
from dataclasses import replace

import pytest

from verify.coq_driver.development import model_paths, proof_paths
from verify.engine.claim import REGISTRY
from verify.engine.discovery import all_claims
from verify.engine.errata import all_errata
from verify.engine.theorem import chain
from verify.engine.theorems import THEOREMS, has_coq_proof

IDS = {claim.id for claim in all_claims(coq=True)}
TOPICS = "|".join({id.split(".")[0] for id in IDS})
LINK = r"\[`?([^]`]*)`?\]\(([^)\s]+)\)"
BLOCK = re.compile(r"\*\*Code:\*\* (.*)\. \*\*Claims:\*\* (.*)\. \*\*Coq:\*\* (.*)\.")
SPECIFY_NOTHING = {"README.md", "errata.md"}


def named_in(paths):
    text = "\n".join(path.read_text(encoding="utf-8") for path in paths)
    found = re.findall(rf"`((?:{TOPICS})\.[a-z0-9-]+)`", text)
    # A claim that every method has is named once, as in `NAME.cost`.
    for kind in re.findall(r"`NAME(\.[a-z-]+)`", text):
        found += [id for id in IDS if id.endswith(kind)] or [f"NAME{kind}"]
    return {name for name in found if not name.endswith((".md", ".py", ".json"))}


def test_the_spec_names_every_claim_and_no_other(root):
    named = named_in((root / "spec").glob("*.md"))
    assert not IDS - named, f"cite in backticks, on a page of spec/: {sorted(IDS - named)}"
    assert not named - IDS, f"spec/ cites these, which are no claims: {sorted(named - IDS)}"


def test_docstrings_name_only_real_claims(root):
    named = named_in((root / "hyposel_ref").rglob("*.py"))
    assert len(named) > 40
    assert named <= IDS


def prose(page):
    return re.sub(r"^ *```.*?^ *```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def sections(page):
    """Map each anchor, as GitHub makes it, to the text up to the next heading."""
    _, *parts = re.split(r"^#+ (.*)$", prose(page), flags=re.M)
    found, seen = {}, Counter()
    for heading, text in zip(parts[::2], parts[1::2], strict=True):
        anchor = re.sub(r"[^\w -]", "", re.sub(LINK, r"\1", heading).lower()).replace(" ", "-")
        found[f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor] = text
        seen[anchor] += 1
    return found


def leads_somewhere(page, target):
    path, _, anchor = target.partition("#")
    found = page.parent / path if path else page
    return found.exists() and (not anchor or (found.suffix == ".md" and anchor in sections(found)))


def relative_links(page):
    without_code = re.sub(r"`[^`]*`", "", prose(page))
    return re.findall(r"\]\((?!https?:|mailto:)([^)\s]+)", without_code)


def block_in(text):
    """Return the paths of the code, the claims and the Coq files, if a paragraph links to them."""
    for paragraph in text.split("\n\n"):
        if found := BLOCK.fullmatch(" ".join(paragraph.split())):
            groups = [re.findall(LINK, field) for field in found.groups()]
            for field, links in zip(found.groups(), groups, strict=True):
                assert links or field == "none"
                assert all(target == f"../{shown}" for shown, target in links), field
            return [[shown for shown, _ in links] for links in groups]
    return None


def block_of(theorem, root):
    page, _, anchor = theorem.statement.spec.partition("#")
    texts = sections(root / page)
    return block_in(texts[anchor or next(iter(texts))])


def own_paths(theorem):
    proofs = REGISTRY[f"{theorem.id}.formal"].coq if has_coq_proof(theorem, REGISTRY) else ()
    coq = [path for proof in proofs for path in (*model_paths(proof), *proof_paths(proof))]
    return [list(theorem.statement.code), [theorem.folder], coq]


def test_each_link_leads_to_a_file_and_an_anchor(root):
    patterns = "README.md", "docs/*.md", "spec/*.md", "examples/**/*.md"
    pages = [page for pattern in patterns for page in root.glob(pattern)]
    links = [(page, target) for page in pages for target in relative_links(page)]
    assert len(links) > 200
    assert [link for link in links if not leads_somewhere(*link)] == []


def test_each_page_that_specifies_something_links_to_its_code_claims_and_proof(root):
    pages = [page for page in root.glob("spec/*.md") if page.name not in SPECIFY_NOTHING]
    assert len(pages) > 15
    assert [page.name for page in pages if not block_in(prose(page))] == []


@pytest.mark.parametrize("id", THEOREMS)
def test_the_section_of_a_theorem_links_to_its_own_files(id, root):
    theorem = THEOREMS[id]
    assert block_of(theorem, root) == own_paths(theorem), (
        f"give {theorem.statement.spec} a paragraph '**Code:** …. **Claims:** …. **Coq:** ….' "
        f"that links to {own_paths(theorem)}; write 'none' for an empty list"
    )


@pytest.mark.parametrize("id", THEOREMS)
def test_each_path_of_a_theorem_exists(id, root):
    theorem = THEOREMS[id]
    paths = [theorem.statement.spec, *theorem.statement.code, theorem.folder]
    assert [path for path in paths if not leads_somewhere(root / "README.md", path)] == []


@pytest.mark.parametrize("id", THEOREMS)
def test_a_statement_has_its_texts_and_the_labels_of_its_claims(id):
    theorem = THEOREMS[id]
    stated = theorem.statement
    where = f"in {theorem.folder}statement.py"
    assert stated.paper, f"{where}, say in `paper` what the paper states, or that it is silent"
    assert stated.ours, f"{where}, state the theorem in `ours`"
    for part in theorem.parts:
        assert stated.unproved.get(part.name), f"{where}, fill in `unproved` for {part.name}"
    ids = chain([root for part in theorem.parts for root in part.roots], REGISTRY)
    missing = [id for id in ids if id not in REGISTRY]
    assert not missing, f"add the claims {missing} in {theorem.folder}"
    unlisted = {label for id in ids for label in REGISTRY[id].labels} - set(stated.touches)
    assert not unlisted, f"{where}, add to `lemmas` the labels of its claims: {sorted(unlisted)}"


@pytest.mark.parametrize("folder", sorted({theorem.folder for theorem in THEOREMS.values()}))
def test_each_label_in_a_folder_belongs_to_one_of_its_theorems(folder):
    claims = [claim for claim in REGISTRY.values() if claim.file.startswith(folder)]
    stated = [theorem.statement for theorem in THEOREMS.values() if theorem.folder == folder]
    assert claims, f"add the steps of the proof in {folder}proof.py"
    listed = {label for statement in stated for label in statement.touches}
    unlisted = {label for claim in claims for label in claim.labels} - listed
    assert not unlisted, f"in {folder}statement.py, add to `lemmas`: {sorted(unlisted)}"


def test_each_erratum_reaches_a_theorem():
    touched = {label for theorem in THEOREMS.values() for label in theorem.statement.touches}
    assert len(all_errata()) > 30
    assert [each.place for each in all_errata() if not touched & set(each.labels)] == []


def test_a_missing_file_or_anchor_is_found(tmp_path):
    (tmp_path / "b.md").write_text(
        "# Scheffé, `n`\n\n## Cost\n\n## Cost\n\n```sh\n# run\n```\n", "utf-8"
    )
    good = ["b.md", "b.md#scheffé-n", "b.md#cost-1", "#top"]
    bad = ["c.md", "b.md#cost-2", "b.md#run", "b.md#top", "#cost"]
    page = tmp_path / "a.md"
    links = " ".join(f"[`x`]({target})" for target in good + bad)
    page.write_text(f"# Top\n\n{links} `f[0](x)` [web](https://example.org)\n", "utf-8")
    assert [link for link in relative_links(page) if not leads_somewhere(page, link)] == bad


def test_an_incomplete_or_misleading_block_is_found():
    start = "**Code:** [a.py](../a.py).\n**Claims:** [b/](../b/)."
    assert block_in(f"Text.\n\n{start} **Coq:** none.") == [["a.py"], ["b/"], []]
    assert block_in(start) is None
    for field in "soon", "[A.v](../B.v)":
        with pytest.raises(AssertionError):
            block_in(f"{start} **Coq:** {field}.")


def test_the_section_of_another_method_is_not_accepted(root):
    ladder = THEOREMS["ladder"]
    misplaced = replace(ladder.statement, spec="spec/known-opt.md#halving-sets")
    assert block_of(replace(ladder, statement=misplaced), root) != own_paths(ladder)
