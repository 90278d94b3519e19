import json

from verify.conformance.vector_checks.generate import files
from verify.engine.discovery import all_claims
from verify.protocol.messages import load_vectors, schema_flaw


def test_the_files_are_what_the_command_writes(root):
    paths = [path for path in (root / "spec/vectors").iterdir() if ".schema" not in path.name]
    assert {path.name: path.read_text(encoding="utf-8") for path in paths} == files()


def test_there_are_500_with_distinct_ids_and_real_claims():
    vectors = load_vectors()
    assert len({vector["id"] for vector in vectors}) == len(vectors) >= 500
    ids = {id for claim in all_claims() for id in (claim.id, *claim.covers)}
    assert {vector["claim"] for vector in vectors} <= ids


def test_the_schema_accepts_them_and_nothing_extra():
    document = {"format": "hyposel-vectors", "version": 1, "vectors": load_vectors()}
    assert schema_flaw(document, "vectors") is None
    first = load_vectors()[0]
    for part in ("request", "expected"):
        changed = first | {part: first[part] | {"extra": 1}}
        assert schema_flaw(document | {"vectors": [changed]}, "vectors")


def test_some_vectors_allow_several_answers():
    assert sum(len(vector["expected"].get("index_in", [])) > 1 for vector in load_vectors()) > 20


def test_the_known_weights_are_among_them(root):
    vectors = json.loads((root / "spec/vectors/mixture_weights.json").read_text("utf-8"))["vectors"]
    (five,) = (v for v in vectors if v["id"] == "mixture_weights.known-five")
    assert five["expected"] == {"equals": {"weights": ["48/77", "18/77", "8/77", "3/77", "0"]}}


def test_no_released_id_has_gone(root):
    released = (root / "tests/stored/vector-ids-1.txt").read_text().split()
    assert set(released) <= {vector["id"] for vector in load_vectors()}
