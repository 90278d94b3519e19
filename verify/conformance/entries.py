"""What the kit knows of each method: the entry in the ``kit.py`` of its folder."""

from importlib import import_module
from importlib.util import find_spec
from pkgutil import iter_modules

from verify import methods
from verify.templates.kit.entry import REGISTERED

for _folder in iter_modules(methods.__path__, f"{methods.__name__}."):
    if find_spec(f"{_folder.name}.kit"):
        import_module(f"{_folder.name}.kit")

ENTRIES = REGISTERED
