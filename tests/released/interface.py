"""List the public names, their parameters, and the flags of the commands."""

import argparse
import dataclasses
import inspect
from importlib import import_module

PUBLIC = ["hyposel_ref", "hyposel_ref.lower_bounds", "verify.conformance"]
MAINS = {"hyposel": "hyposel_ref.cli.main", "hyposel-verify": "verify.cli"}


def members(thing):
    names = set(dir(thing))
    if dataclasses.is_dataclass(thing):
        names |= {field.name for field in dataclasses.fields(thing)}
    return sorted(name for name in names if not name.startswith("_"))


def parameters(function):
    """List each parameter's name, kind and default; the default is None if it has none."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def names():
    """Map each public name, and each member of a public class, to its parameters or to None."""
    found = {}
    for module in map(import_module, PUBLIC):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            if inspect.isclass(thing) and issubclass(thing, Exception):
                found[path] = None
                continue
            found[path] = parameters(thing)
            for member in members(thing) if inspect.isclass(thing) else []:
                part = getattr(thing, member, None)
                found[f"{path}.{member}"] = parameters(part) if inspect.isfunction(part) else None
    return found


def flags():
    """Map each flag of each command to its number of values, its default, and if it is required."""

    def of(parser, command):
        for action in parser._actions:
            if isinstance(action, argparse._SubParsersAction):
                for name, part in action.choices.items():
                    yield from of(part, f"{command} {name}")
            for flag in action.option_strings:
                yield f"{command} {flag}", [action.nargs, action.default, action.required]

    parsers = {command: import_module(module).build_parser() for command, module in MAINS.items()}
    return dict(pair for command, parser in parsers.items() for pair in of(parser, command))
