from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

from hyposel_ref.cli.main import main

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--coq", action="store_true", help="also check the Coq proofs")


@pytest.fixture
def root():
    return Path(__file__).parent.parent


@pytest.fixture
def rng():
    return np.random.default_rng(1)


@pytest.fixture
def write(tmp_path):
    def write_file(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return str(tmp_path / name)

    return write_file


@pytest.fixture
def hyposel(capsys):
    """Run the command; return its status, output and notices."""

    def run(*arguments):
        return main(list(map(str, arguments))), *capsys.readouterr()

    return run
