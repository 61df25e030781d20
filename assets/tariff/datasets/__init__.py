"""Every input table. A module of this package declares its own in `DATASETS`."""

import importlib
import pkgutil
from functools import cache

from assets.tariff.datasets.model import Dataset


@cache
def all_datasets() -> dict[str, Dataset]:
    modules = [importlib.import_module(f"{__name__}.{info.name}") for info in pkgutil.iter_modules(__path__)]
    return {dataset.name: dataset for module in modules for dataset in getattr(module, "DATASETS", ())}
