"""What the kit knows of each method."""

from importlib import import_module
from pkgutil import iter_modules

from verify.conformance.methods.entry import REGISTERED

for _module in iter_modules(__path__, f"{__name__}."):
    import_module(_module.name)

ENTRIES = REGISTERED
