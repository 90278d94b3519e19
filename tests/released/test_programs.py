"""Programs that were written against a release keep working."""

import shutil

import pytest

from tests.released import interface, programs, recording
from tests.released.replay import RELEASES, STORED, differences, each, stored
from verify.engine.discovery import all_claims

BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def broken_calls(old, new):
    """List why a call that fitted the old parameters may not fit the new, or mean another thing."""
    flaws, by_name = [], {name: (kind, default) for name, kind, default in new}
    for place, (name, kind, default) in enumerate(old):
        if name not in by_name:
            flaws.append(f"{name} is lost")
        elif kind in BY_POSITION and (new[place : place + 1] or [[]])[0][:2] != [name, kind]:
            flaws.append(f"{name} has moved")
        elif default is not None and by_name[name][1] != default:
            flaws.append(f"{name} has another default")
    known = {name for name, _, _ in old}
    added = (name for name, kind, default in new if default is None and not kind.startswith("VAR"))
    return flaws + [f"{name} is required" for name in added if name not in known]


@pytest.mark.parametrize("release", RELEASES)
def test_public_names_take_the_calls_that_they_took(release):
    old, new = stored(release, "interface")["names"], interface.names()
    assert not old.keys() - new.keys()
    flaws = {name: broken_calls(old[name], new[name] or []) for name in old if old[name]}
    assert not {name: found for name, found in flaws.items() if found}


@pytest.mark.parametrize("release", RELEASES)
def test_flags_remain_and_no_more_are_required(release):
    old, new = stored(release, "interface")["flags"], programs.plain(interface.flags())
    assert not old.keys() - new.keys()
    assert {flag: new[flag][:2] for flag in old} == {flag: old[flag][:2] for flag in old}
    commands = {flag.rsplit(" ", 1)[0] for flag in old}
    required = {flag for flag in new if new[flag][2] and flag.rsplit(" ", 1)[0] in commands}
    assert required <= {flag for flag in old if old[flag][2]}


@pytest.mark.parametrize("release", RELEASES)
def test_claims_keep_their_ids(release):
    claims, released = all_claims(), stored(release, "interface")["claims"]
    assert [id for id in released if not any(claim.answers_to(id) for claim in claims)] == []


@pytest.mark.filterwarnings("ignore:skipped|matched the samples")
@each(lambda release: stored(release, "answers"))
def test_a_program_gets_the_answer_that_it_got(release, name):
    program = (programs.PROGRAMS | programs.POSITIONS)[name]
    old = stored(release, "answers")[name]
    if (release, name) == ("82d851a", "fit to two modes"):  # It fitted one hump, which was wrong.
        old = {key: value for key, value in old.items() if key != "roughly"}
    assert not differences(old, programs.plain(program()))


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")
def test_the_javascript_program_of_the_second_release_conforms():
    adapter = STORED / "d410429/program/adapter.js"
    status, out = recording.run("hyposel-verify conform --budget 0.02 -- node", adapter)
    assert status == 0, out


@pytest.mark.parametrize(
    "new",
    [
        [["b", "POSITIONAL_OR_KEYWORD", "1"], ["a", "POSITIONAL_OR_KEYWORD", "1"]],
        [["a", "POSITIONAL_OR_KEYWORD", "2"]],
        [["a", "KEYWORD_ONLY", "1"]],
        [["a", "POSITIONAL_OR_KEYWORD", "1"], ["b", "KEYWORD_ONLY", None]],
        [],
    ],
)
def test_a_changed_signature_would_be_noticed(new):
    assert broken_calls([["a", "POSITIONAL_OR_KEYWORD", "1"]], new)


@pytest.mark.parametrize("new", [{}, {"a": [1.001]}, {"a": []}, {"a": ["1"]}, {"a": None}])
def test_a_changed_answer_would_be_noticed(new):
    assert differences({"a": [1]}, new)
