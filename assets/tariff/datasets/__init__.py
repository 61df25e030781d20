"""Every input table. A module of this package declares its own in `DATASETS`, as does an extension's tables.py."""

import importlib
import pkgutil
from functools import cache

from assets.common.extensions import Extension, built_in, declared_tables, per_extensions, users_extensions
from assets.tariff.datasets.added import users_tables
from assets.tariff.datasets.model import Dataset


@cache
def tariff_datasets() -> dict[str, Dataset]:
    modules = [importlib.import_module(f"{__name__}.{info.name}") for info in pkgutil.iter_modules(__path__)]
    return {dataset.name: dataset for module in modules for dataset in getattr(module, "DATASETS", ())}


@cache
def our_datasets() -> dict[str, Dataset]:
    """With the own book's. Importing a module of ours may ask for no more, as a user's code may import it in turn."""
    return tariff_datasets() | {dataset.name: dataset for dataset in declared_tables(built_in())}


@per_extensions
def added_tables() -> dict[Extension, dict[str, Dataset]]:
    """Those of each of the user's extensions."""
    found, known = {}, our_datasets()
    for extension in users_extensions():
        found[extension] = users_tables(extension, known)
        known = known | found[extension]
    return found


@per_extensions
def all_datasets() -> dict[str, Dataset]:
    return our_datasets() | {name: dataset for own in added_tables().values() for name, dataset in own.items()}
