"""What the kit knows of each method. A module here adds the methods in its ``ENTRIES``."""

from importlib import import_module
from pkgutil import iter_modules

from verify.conformance.methods.entry import Entry

ENTRIES: dict[str, Entry] = {
    name: entry
    for module in iter_modules(__path__, f"{__name__}.")
    for name, entry in getattr(import_module(module.name), "ENTRIES", {}).items()
}
