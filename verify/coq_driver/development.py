"""The Coq files, compiled into a cache that is keyed by their content.

A module's name is its root and its file, such as ``Spec.Statements`` or ``Proofs.Threshold``.
Folders are no part of it, so no folder can pass a proof off as a module of ``Spec`` or of Coq.
"""

import hashlib
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

from filelock import FileLock

from hyposel_ref.errors import InputError
from verify.evidence.record import Inconclusive

TESTED_VERSION = "8.16"
HOW_TO_GET_COQ = f"Install Coq {TESTED_VERSION}, on Debian with: apt-get install coq."
# Each root, with its folder in the repository.
ROOTS = {"Spec": "spec/coq", "Proofs": "verify/coq"}
SECONDS_PER_FILE = 280
_REQUIRE = re.compile(r"From\s+(Spec|Proofs)\s+Require\s+(?:Import\s|Export\s)?([\w\s]+)\.")


class CoqError(Exception):
    """Coq refused a file. ``line`` is where, or 0 if it did not say."""

    def __init__(self, file: str, output: str) -> None:
        found = re.search(r"line (\d+), characters [\d-]+:\s+Error:", output)
        self.file, self.line = file, int(found[1]) if found else 0
        self.reason = " ".join(output[found.end() if found else 0 :].split())[:300]
        self.reason += version_note()
        super().__init__(f"{file}, line {self.line}: {self.reason}")


def find_coq() -> str | None:
    return shutil.which("coqc")


def _coqc(*arguments: str, folder: Path | None = None) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(
            ["coqc", *arguments],
            cwd=folder,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=SECONDS_PER_FILE,
        )
    except subprocess.TimeoutExpired as error:
        note = version_note() if folder else ""
        raise Inconclusive(f"Coq ran over {SECONDS_PER_FILE} s on {arguments[-1]}{note}") from error


def version_note() -> str:
    """Return the end of a failure's message, which is empty if Coq is the version that we test."""
    found = re.search(r"version ((\d+\.\d+)\S*)", _coqc("--version").stdout)
    if found and found[2] == TESTED_VERSION:
        return ""
    said = f"is version {found[1]}" if found else "does not tell its version"
    return f" (this coqc {said}, and the proofs are tested with Coq {TESTED_VERSION})"


@cache
def _installation() -> str:
    """Return what tells one Coq and its library from another."""
    library = Path(_coqc("-where").stdout.strip(), "theories", "Init", "Prelude.vo")
    digest = hashlib.sha256(library.read_bytes()).hexdigest() if library.exists() else ""
    return _coqc("--version").stdout + digest


def cache_folder() -> Path:
    """Return where compiled files are kept."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folder = Path(home, "hyposel", "coq").absolute()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(
            f"cannot keep compiled proofs in {folder}: {error.strerror}; "
            "set XDG_CACHE_HOME to a folder that you can write to"
        ) from error
    return folder


class Development:
    """Coq modules, given by their names and texts. An error names a module by its path."""

    def __init__(self, sources: Mapping[str, str], paths: Mapping[str, str] | None = None) -> None:
        self.sources = dict(sources)
        self.paths = dict(paths or {})
        self._compiled: dict[str, Path] = {}

    def requires(self, module: str) -> list[str]:
        found = _REQUIRE.findall(self.sources.get(module, ""))
        return [f"{root}.{name}" for root, names in found for name in names.split()]

    def closure(self, modules: Iterable[str]) -> list[str]:
        """Return these and all that they require, each after its own requirements."""
        found = list(dict.fromkeys(modules))
        for module in found:
            found += [other for other in self.requires(module) if other not in found]
        return list(TopologicalSorter({m: self.requires(m) for m in found}).static_order())

    def compiled(self, module: str) -> Path:
        """Return its place in the cache, which changes with it and with all that it requires."""
        if module not in self._compiled:
            parts = [_installation(), self.sources.get(module, "")]
            parts += [self.compiled(other).name for other in self.requires(module)]
            key = hashlib.sha256("\0".join(parts).encode()).hexdigest()[:32]
            self._compiled[module] = cache_folder() / f"{module}.{key}.vo"
        return self._compiled[module]

    def unbuilt(self, modules: Iterable[str]) -> list[str]:
        return [m for m in self.closure(modules) if not self.compiled(m).exists()]

    def build(self, modules: list[str], workers: int = 1) -> Iterator[BaseException | None]:
        """Compile some unbuilt modules, and yield for each what went wrong, if anything."""
        order = TopologicalSorter({m: set(self.requires(m)) & set(modules) for m in modules})
        order.prepare()
        running: dict[Future[None], str] = {}
        pool = ThreadPoolExecutor(workers)
        try:
            while order.is_active():
                running |= {pool.submit(self._compile, m): m for m in order.get_ready()}
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    order.done(running.pop(future))
                    yield future.exception()
        finally:
            pool.shutdown(cancel_futures=True)

    def run(self, script: str, modules: Iterable[str]) -> str:
        """Return what Coq prints on a script that may require these modules."""
        needed = self.closure(modules)
        for module in needed:
            self._compile(module)
        with self._workspace(needed) as folder:
            return _compile_in(folder, "Script.v", script)

    def _compile(self, module: str) -> None:
        file, target = module.replace(".", "/") + ".v", self.compiled(module)
        if module not in self.sources:
            raise CoqError(file, "there is no such file")
        # Another process may be at the same file.
        with FileLock(target.with_suffix(".lock")):
            if not target.exists():
                with self._workspace(self.closure(self.requires(module))) as folder:
                    _compile_in(folder, file, self.sources[module], self.paths.get(module))
                    os.replace(folder / f"{file}o", target)

    @contextmanager
    def _workspace(self, modules: list[str]) -> Iterator[Path]:
        with tempfile.TemporaryDirectory(dir=cache_folder()) as name:
            for root in ROOTS:
                Path(name, root).mkdir()
            for module in modules:
                shutil.copyfile(self.compiled(module), Path(name, module.replace(".", "/") + ".vo"))
            yield Path(name)


def _compile_in(folder: Path, file: str, text: str, shown_as: str | None = None) -> str:
    (folder / file).write_text(text, encoding="utf-8")
    roots = [word for root in ROOTS for word in ("-Q", root, root)]
    done = _coqc(*roots, "-noglob", file, folder=folder)
    if done.returncode:
        raise CoqError(shown_as or file, done.stderr)
    return done.stdout


def _folders() -> dict[str, Path]:
    """Return where the files of each root are, in a wheel or in a clone."""
    here = Path(__file__).parent
    spec = here / "spec" if (here / "spec").is_dir() else here.parents[1] / "spec" / "coq"
    return {"Spec": spec, "Proofs": here.parent / "coq"}


def shipped_development() -> Development:
    """Return the specification and its proofs. This reads files, and does not call Coq."""
    sources: dict[str, str] = {}
    paths: dict[str, str] = {}
    for root, folder in _folders().items():
        # An editor leaves hidden files, such as .#Threshold.v, beside those that are open.
        for file in sorted(folder.rglob("[!.]*.v")):
            module = f"{root}.{file.stem}"
            path = f"{ROOTS[root]}/{file.relative_to(folder).as_posix()}"
            if module in paths:
                raise InputError(f"{paths[module]} and {path} are both {module}; rename one")
            sources[module], paths[module] = file.read_text(encoding="utf-8"), path
    return Development(sources, paths)


def module_name(name: str) -> str:
    """Return the bare name of a method's Coq files: ``known-opt`` has ``KnownOpt``.

    The name of a module, with or without its root, gives its bare name too.
    """
    return "".join(word[:1].upper() + word[1:] for word in name.split(".")[-1].split("-"))


def proof_paths(name: str) -> list[str]:
    """Return the paths in the repository of the proofs of a method or a module, if it has any.

    The file of that name comes first, and then any folder of that name.
    """
    return _paths_named("Proofs", module_name(name))


def model_paths(name: str) -> list[str]:
    """Return the paths in the repository of the model of a method or a module, if it has one.

    A proof in a method's folder is about that method's model.
    """
    for path in proof_paths(name)[:1]:
        if Path(path).parent.parent.name == "Methods":
            name = Path(path).parent.name
    return _paths_named("Spec", module_name(name))


def _paths_named(root: str, name: str) -> list[str]:
    paths = shipped_development().paths
    main = paths.get(f"{root}.{name}")
    if main is None:
        return []
    beside = {Path(path).parent for module, path in paths.items() if module.startswith(f"{root}.")}
    return [main, *(f"{folder.as_posix()}/" for folder in beside if folder.name == name)]
