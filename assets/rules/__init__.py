"""The rules that SQL says badly. A module of this package declares one in `RULE`, as may one of an extension."""

import importlib
import pkgutil
from dataclasses import replace
from graphlib import TopologicalSorter

from assets.common.extensions import extensions, per_extensions
from assets.rules.shape import PythonRule
from assets.tariff.added_charges import added_rules


@per_extensions
def python_rules() -> dict[str, PythonRule]:
    """Each rule comes after those that it reads."""
    modules = [
        importlib.import_module(f"{__name__}.{info.name}") for info in pkgutil.iter_modules(__path__) if not info.ispkg
    ]
    modules += [extension.run(path) for extension in extensions() for path in extension.paths(".py")]
    rules = {module.RULE.name: module.RULE for module in modules if hasattr(module, "RULE")}
    rules |= {name: replace(rules[name], book="own") for name in added_rules("own") if name in rules}
    order = TopologicalSorter({name: [n for n in rule.reads if n in rules] for name, rule in rules.items()})
    return {name: rules[name] for name in order.static_order()}
