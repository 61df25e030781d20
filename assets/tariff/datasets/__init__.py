"""Every input table. A module of this package declares its own in `DATASETS`, as does an extension's tables.py."""

import importlib
import pkgutil
from functools import cache
from types import ModuleType

from assets.common.extensions import TABLES, extensions, per_extensions
from assets.tariff.datasets.model import Dataset


@per_extensions
def all_datasets() -> dict[str, Dataset]:
    modules = [extension.run(extension.folder / TABLES) for extension in extensions() if TABLES in extension.files]
    return tariff_datasets() | _declared_in(modules)


@cache
def tariff_datasets() -> dict[str, Dataset]:
    return _declared_in([importlib.import_module(f"{__name__}.{info.name}") for info in pkgutil.iter_modules(__path__)])


def _declared_in(modules: list[ModuleType]) -> dict[str, Dataset]:
    return {dataset.name: dataset for module in modules for dataset in getattr(module, "DATASETS", ())}
