"""What the kit knows of each method: the entry in the ``kit.py`` of its folder."""

from importlib import import_module
from importlib.util import find_spec
from pkgutil import iter_modules

from hyposel_ref.methods.table import METHODS
from verify import methods
from verify.engine.discovery import folder_of
from verify.templates.kit.entry import REGISTERED

for _folder in iter_modules(methods.__path__, f"{methods.__name__}."):
    if find_spec(f"{_folder.name}.kit"):
        import_module(f"{_folder.name}.kit")

ENTRIES = REGISTERED


def missing_entry(subject: str) -> str | None:
    """Say what to add, if the subject is a method of the reference that the kit does not know."""
    if subject in ENTRIES or subject not in METHODS:
        return None
    return f"the kit has no entry for {subject}; call add_to_kit in {folder_of(subject)}kit.py"
