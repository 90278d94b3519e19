"""The kinds of candidate sets: a folder for each."""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

# A pickle names each class by its module, so the released paths still lead to the classes.
_FOLDERS = {
    "tables": ["distributed", "masses", "sparse", "table"],
    "real_line": ["line", "named", "partition", "pieces"],
    "densities": ["density"],
}


class _Forwarded(ModuleType):
    """Stands for a module that has another path, and imports it only when asked for a name."""

    def __init__(self, name: str, path: str) -> None:
        super().__init__(name)
        self._path = path

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return getattr(import_module(self._path), name)


for _folder, _names in _FOLDERS.items():
    for _name in _names:
        globals()[_name] = sys.modules[f"{__name__}.{_name}"] = _Forwarded(
            f"{__name__}.{_name}", f"{__name__}.{_folder}.{_name}"
        )
