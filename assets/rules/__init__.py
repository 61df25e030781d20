"""The rules that SQL says badly. A module of this package declares one in `RULE`."""

import importlib
import pkgutil
from functools import cache
from graphlib import TopologicalSorter

from assets.rules.shape import PythonRule


@cache
def python_rules() -> dict[str, PythonRule]:
    """Each rule comes after those that it reads."""
    modules = [
        importlib.import_module(f"{__name__}.{info.name}") for info in pkgutil.iter_modules(__path__) if not info.ispkg
    ]
    rules = {module.RULE.name: module.RULE for module in modules if hasattr(module, "RULE")}
    order = TopologicalSorter({name: [n for n in rule.reads if n in rules] for name, rule in rules.items()})
    return {name: rules[name] for name in order.static_order()}
