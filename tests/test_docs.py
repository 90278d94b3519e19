"""The commands and the code in the docs do what the docs show."""

import doctest
import re
import runpy
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

from hyposel_ref import api
from hyposel_ref.algorithms import mixture
from hyposel_ref.cli.main import main
from hyposel_ref.methods.table import METHODS
from verify.cli import main as verify
from verify.engine import claim

CACHED = ".pyc", ".nbi", ".nbc"
PROGRAMS = {
    "hyposel": main,
    "hyposel-verify": verify,
    "cat": lambda paths: print(Path(paths[0]).read_text(encoding="utf-8"), end="") or 0,
}


@pytest.fixture
def blocks(root, tmp_path, monkeypatch):
    shutil.copytree(root / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)

    def find(page, language):
        found = re.findall(rf"```{language}\n(.*?)```", (root / page).read_text("utf-8"), re.DOTALL)
        assert found
        return found

    return find


@pytest.mark.parametrize(
    "page", ["README.md", "docs/tutorial.md", "docs/verifier.md", "docs/worst-case.md"]
)
def test_commands_print_what_is_shown(page, blocks, capsys):
    for command, shown in re.findall(
        r"^\$ (.*)\n((?:[^$\n].*\n|\n)*)", "".join(blocks(page, "console")), re.M
    ):
        program, *arguments = shlex.split(command)
        assert PROGRAMS[program](arguments) == 0
        printed = capsys.readouterr().out
        # An optimiser's last digits, and the path of a long search, depend on the platform.
        unsteady = r"\.\d+" if arguments[0] == "fit" else r"\d+,\d+ pairs"
        shown, printed = (re.sub(unsteady, "", text) for text in (shown, printed))
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


@pytest.mark.parametrize("page", ["docs/api.md", "docs/tutorial.md", "docs/worst-case.md"])
def test_sessions_print_what_is_shown(page, blocks):
    example = doctest.DocTestParser().get_doctest("".join(blocks(page, "pycon")), {}, page, page, 0)
    assert doctest.DocTestRunner().run(example).failed == 0


def test_the_conformance_example_passes(blocks, write):
    names = runpy.run_path(write("example.py", blocks("docs/conformance.md", "python")[0]))
    assert [test() for name, test in names.items() if name.startswith("test_")] == [None, None]


def test_the_gaussian_example_finds_the_nearest(root, capsys):
    runpy.run_path(str(root / "examples/gaussians.py"))
    assert capsys.readouterr().out.startswith("mean 1, variance 1: within 3 x OPT + 0.1")


def test_the_hard_instance_in_the_plane_gives_what_the_tutorial_shows(
    root, blocks, capsys, monkeypatch
):
    monkeypatch.setattr("sys.argv", ["squares.py", "squares.png"])
    runpy.run_path(str(root / "examples/squares.py"))
    assert capsys.readouterr().out == blocks("docs/tutorial.md", "text")[0]
    assert Path("squares.png").exists()


def test_the_table_of_methods_has_their_limits(root):
    page = (root / "docs/methods.md").read_text("utf-8")
    for method in METHODS.values():
        assert re.search(rf"\[`{method.name}`\].* {method.max_candidates:,} \|", page)


@pytest.mark.parametrize("module", [api, mixture])
def test_the_examples_in_docstrings_hold(module):
    failed, attempted = doctest.testmod(module)
    assert (failed, attempted > 0) == (0, True)


def test_the_map_names_every_folder_and_every_required_library(root):
    page = (root / "docs/architecture.md").read_text("utf-8")
    tops = "hyposel_ref", "verify", "spec", "docs", "examples", "benchmarks"
    files = [p for top in tops for p in (root / top).rglob("*.*") if p.suffix not in CACHED]
    # The map describes the folder of a method once, for all of them.
    folders = {p.parent.name for p in files if p.parent.parent.name.lower() != "methods"}
    assert {name for name in folders if not re.search(rf"[`/]{name}/`", page)} == set()
    assert set(re.findall(r"[`/](\w+)/`", page)) - folders == {
        "tests",
        "released",
        "stored",
        "NAME",
    }
    required = tomllib.loads((root / "pyproject.toml").read_text("utf-8"))["project"][
        "dependencies"
    ]
    explained = page.split("## Required libraries")[1]
    assert [each for each in required if f"`{re.split('[<>]', each)[0]}`" not in explained] == []


def test_the_example_of_a_claim_holds(blocks, monkeypatch):
    registered = {}
    monkeypatch.setattr(claim, "REGISTRY", registered)
    exec(blocks("docs/extending.md", "python")[0], {})
    assert [claim.run_claim(each).failure for each in registered.values()] == [None]
