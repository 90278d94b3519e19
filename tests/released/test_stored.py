"""What users stored with a release opens whole, and what they parse keeps its shape."""

import json
import lzma
import pickle
from functools import cache
from importlib import import_module

import pytest

from hyposel_ref import check_certificate, select
from tests.released import programs, recording
from tests.released.replay import RELEASES, STORED, differences, each, stored
from verify.protocol.messages import load_vectors, schema_flaw

PICKLES = {
    release: pickle.loads(lzma.decompress((STORED / release / "pickles.xz").read_bytes()))
    for release in RELEASES
}
# A report whose figures follow from its input alone. In the others, only the shape must stay.
EXACT_REPORTS = {"hard-instance"}


@pytest.fixture(autouse=True)
def _in_the_root(root, monkeypatch):
    monkeypatch.chdir(root)


@each(lambda release: PICKLES[release]["sets"])
def test_prepared_candidates_choose_as_they_did(release, name):
    prepared, samples, index = pickle.loads(PICKLES[release]["sets"][name])
    found = select(prepared, samples, rng=0)
    fresh = select(programs.SETS[name]()[0], samples, rng=0)
    assert (found.index, found.name) == (index, fresh.name)
    assert found.opt_lower_bound == pytest.approx(fresh.opt_lower_bound, abs=0.02)
    assert select(prepared, samples, method="mixture", rng=0).weights.argmax() == index


@each(lambda release: PICKLES[release]["objects"])
def test_results_and_laws_answer_as_they_did(release, name):
    thing, answers = pickle.loads(PICKLES[release]["objects"][name])
    assert repr(thing)
    assert not differences(answers, programs.plain(programs.described(thing)))


@each(lambda release: [name for name in PICKLES[release]["objects"] if name.startswith("fit")])
def test_a_stored_fit_is_a_candidate(release, name):
    law = pickle.loads(PICKLES[release]["objects"][name])[0].distribution
    assert select([law], law.rvs(size=200, random_state=0), rng=0).distance_lower_bound < 0.05


@each(lambda release: sorted(path.name for path in (STORED / release).glob("certificate-*")))
def test_certificates_still_hold(release, name):
    inputs = recording.CERTIFICATES[name.removeprefix("certificate-").removesuffix(".json")][1]
    status, out = recording.run(f"hyposel check {inputs} --certificate", STORED / release / name)
    assert (status, out.startswith("The certificate holds")) == (0, True)


@cache
def report_of_today(name):
    return recording.report(recording.REPORTS[name])


@each(lambda release: stored(release, "reports"))
def test_reports_keep_their_format_and_all_their_keys(release, name):
    old, new = stored(release, "reports")[name], report_of_today(name)
    assert not differences(old, new, shape_only=name not in EXACT_REPORTS)
    for key in "format", "version", "method", "samples":
        assert old.get(key) == new.get(key)


@pytest.mark.parametrize("release", RELEASES)
def test_vectors_fit_the_schema_and_keep_their_meaning(release):
    documents = json.loads(lzma.decompress((STORED / release / "vectors.json.xz").read_bytes()))
    today = {vector["id"]: vector for vector in load_vectors()}
    assert len(documents) > 10
    for document in documents:
        assert schema_flaw(document, "vectors") is None
        for old in document["vectors"]:
            new = today[old["id"]]
            assert not differences({key: old[key] for key in ("request", "expected")}, new), old[
                "id"
            ]


def test_pickled_candidates_and_selections_open(root):
    stored = pickle.loads((root / "tests/stored/objects-1.pickle").read_bytes())
    sample = {"samples": [0, 1], "counts": [870, 130]}
    assert select(stored["prepared"], **sample).name == stored["selection"].name == "bent"
    assert stored["selection"].outcomes is None
    certificate = stored["selection"].certificate
    assert check_certificate(stored["prepared"], certificate=certificate, **sample) is None


@pytest.mark.parametrize(
    "path",
    [
        "density.DensityCandidates",
        "line.LineCandidates",
        "mixed.Mixture",
        "named.Point",
        "named.Rounded",
        "partition.Partition",
        "pieces.Piece",
        "sparse.SparseTable",
    ],
)
def test_a_class_that_a_pickle_may_name_is_found(path):
    module, name = path.split(".")
    assert getattr(import_module(f"hyposel_ref.candidates.{module}"), name).__name__ == name
