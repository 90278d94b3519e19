"""A method that has no ``kit.py`` yet is told so, and does not hold up the others."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from hyposel_ref.methods.table import METHODS
from verify.cli import main
from verify.conformance import adapter
from verify.conformance.reports import report_on
from verify.conformance.results import Options
from verify.conformance.vector_checks import generate

ADVICE = "call add_to_kit in verify/methods/a_toy/kit.py"


@pytest.fixture(autouse=True)
def toy(monkeypatch):
    monkeypatch.setitem(METHODS, "a-toy", replace(METHODS["min-distance"], name="a-toy"))


def report(pattern):
    program = SimpleNamespace(declaration=adapter.declaration, ask=adapter.answer)
    return report_on(program, Options([pattern]), ["adapter"])


def test_other_methods_are_still_tested():
    assert report("min-distance.fresh").succeeded


def test_its_only_test_names_the_missing_file():
    found = report("*a-toy*")
    assert [(result.id, result.status) for result in found.results] == [("a-toy.kit", "errored")]
    assert ADVICE in " ".join(found.as_text().split())


def test_the_other_vectors_are_written(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(generate, "vectors_of", lambda subject: [])
    assert main(["vectors", str(tmp_path)]) == 2
    assert ADVICE in capsys.readouterr().err
    assert {path.stem for path in tmp_path.iterdir()} & set(METHODS) == set(METHODS) - {"a-toy"}
