"""Set up ``.venv`` beside this file, then run the verifier or the tests in it.

python3 run.py verify [options of hyposel-verify]
python3 run.py test [options of pytest]
python3 run.py setup
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# The slow tests stand together, so idle workers must take over from busy ones.
PYTEST = ["-m", "pytest", "-q", "-n", "auto", "--dist", "worksteal"]
COMMANDS = {"verify": ["-m", "verify"], "test": PYTEST, "setup": []}


def install(target: str) -> int:
    """Install the project unless this ``pyproject.toml`` is installed already."""
    stamp = ENVIRONMENT / f"installed{target}"
    wanted = (ROOT / "pyproject.toml").read_bytes()
    if stamp.exists() and stamp.read_bytes() == wanted:
        return 0
    print(f"Installing hyposel into {ENVIRONMENT} ...", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    command = [str(PYTHON), "-m", "pip", "install", "-q", "-e", f".{target}"]
    status = subprocess.call(command, cwd=ROOT, stdout=sys.stderr)
    if status == 0:
        stamp.write_bytes(wanted)
    return status


def main() -> int:
    name, *options = sys.argv[1:] or [""]
    if sys.version_info < (3, 11) or name not in COMMANDS:
        print(f"{__doc__}\nIt needs Python 3.11 or newer.", file=sys.stderr)
        return 2
    status = install("[cvc5]" if name == "verify" else "[dev]")
    if status or name == "setup":
        return status
    return subprocess.call([str(PYTHON), *COMMANDS[name], *options], cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main())
