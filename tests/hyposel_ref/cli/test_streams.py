"""Both commands among full disks, closed pipes and a user's own settings."""

import io
import os
import subprocess
import sys
import tomllib

import pytest

from hyposel_ref.cli.main import main
from hyposel_ref.readers import source
from verify.cli import main as verify

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
SELECT = ["select", "--candidates", "examples/saxony-candidates.csv"]
SELECT += ["--samples", "examples/saxony.csv", "--counts", "families"]
HARD = ["hard-instance", "--n", "2", "--k", "1", "--ell", "2", "--samples", "1"]
RUNS = [
    ("hyposel_ref.cli.main", SELECT),
    ("hyposel_ref.cli.main", ["--help"]),
    ("verify.cli", HARD),
]


def run(root, module, arguments, variables=None, **streams):
    script = f"import sys; from {module} import main; sys.exit(main())"
    inherited = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    return subprocess.run(
        [sys.executable, "-c", script, *map(str, arguments)],
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams,
        cwd=root,
        env=inherited | (variables or {}),
        text=True,
    )


@pytest.mark.parametrize(("command", "name"), [(main, "hyposel"), (verify, "hyposel-verify")])
def test_the_version_is_the_package_s(command, name, root, capsys):
    version = tomllib.loads((root / "pyproject.toml").read_text())["project"]["version"]
    with pytest.raises(SystemExit, match="0"):
        command(["--version"])
    assert capsys.readouterr().out == f"{name} {version}\n"


@pytest.mark.parametrize(("module", "arguments"), RUNS)
def test_a_full_disk_is_one_message(root, module, arguments):
    with open("/dev/full", "w") as full:
        ended = run(root, module, arguments, stdout=full)
    message = "error: cannot write the output: No space left on device\n"
    assert (ended.returncode, ended.stderr) == (2, message)


@pytest.mark.parametrize(("module", "arguments"), RUNS)
def test_a_closed_pipe_ends_quietly(root, module, arguments):
    reading, writing = os.pipe()
    os.close(reading)
    ended = run(root, module, arguments, stdout=writing)
    os.close(writing)
    assert (ended.returncode, ended.stderr) == (141, "")


def test_a_certificate_is_saved_even_if_nothing_can_be_printed(root, tmp_path):
    with open("/dev/full", "w") as full:
        arguments = [*SELECT, "--certificate", tmp_path / "proof.json"]
        ended = run(root, RUNS[0][0], arguments, stdout=full, stderr=full)
    assert (ended.returncode, (tmp_path / "proof.json").exists()) == (2, True)


def test_a_plot_does_not_depend_on_the_user_s_settings(root, write, tmp_path):
    settings = write("matplotlibrc", "text.usetex: True\nbackend: module://absent\n")
    variables = {"MPLBACKEND": "absent", "MATPLOTLIBRC": settings, "PATH": ""}
    ended = run(root, RUNS[0][0], [*SELECT, "--plot", tmp_path / "p.png"], variables)
    assert (ended.returncode, ended.stderr) == (0, "")
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


class Endless(io.RawIOBase):
    """Standard input that never ends, in a memory that holds so many bytes."""

    def __init__(self, memory):
        self.buffer, self.left = self, memory

    def read(self, size=-1):
        self.left -= size
        if size < 0 or self.left < 0:
            raise MemoryError
        return b"1\n" * (size // 2)


@pytest.mark.parametrize(
    ("memory", "cause"), [(2**24, "is over 4 GiB"), (2**21, "is too large for the memory")]
)
def test_endless_input_is_refused_with_its_cause(monkeypatch, capsys, memory, cause):
    monkeypatch.setattr(source, "MAX_BYTES", 2**22)
    monkeypatch.setattr(sys, "stdin", Endless(memory))
    assert main(["fit", "--samples", "-"]) == 2
    assert f"standard input {cause}; use .npy" in capsys.readouterr().err
