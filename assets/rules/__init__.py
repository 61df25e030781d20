"""The rules that SQL says badly. A module of this package declares one in `RULE`, as may one of an extension."""

import importlib
import pkgutil
from graphlib import CycleError, TopologicalSorter

from assets.common.extensions import extensions, per_extensions, users_models
from assets.rules.added import added_rule
from assets.rules.shape import PythonRule


@per_extensions
def python_rules() -> dict[str, PythonRule]:
    """Each rule comes after those that it reads."""
    modules = [
        importlib.import_module(f"{__name__}.{info.name}") for info in pkgutil.iter_modules(__path__) if not info.ispkg
    ]
    rules = {module.RULE.name: module.RULE for module in modules if hasattr(module, "RULE")}
    for extension in extensions():
        for path in extension.paths(".py"):
            if path.stem in rules:
                raise extension.refusal(path, "has the name of another Python rule. Choose another.")
            rules[path.stem] = added_rule(extension, path)
    order = TopologicalSorter({name: [n for n in rule.reads if n in rules] for name, rule in rules.items()})
    try:
        return {name: rules[name] for name in order.static_order()}
    except CycleError as error:
        extension, path = users_models()[error.args[1][0]]
        raise extension.refusal(path, f"reads its own result: {' > '.join(error.args[1])}.", "reads") from None
