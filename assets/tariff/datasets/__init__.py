"""Every input table. A module of this package declares its own in `DATASETS`, as does an extension's tables.py."""

import importlib
import pkgutil
from functools import cache

from assets.common.extensions import Extension, built_in, declared_tables, per_extensions, users_extensions
from assets.tariff.datasets.added import users_tables
from assets.tariff.datasets.model import Dataset


@cache
def our_datasets() -> dict[str, Dataset]:
    """For a module's constants. Importing one of ours must not run a user's code, which may import it in turn."""
    modules = [importlib.import_module(f"{__name__}.{info.name}") for info in pkgutil.iter_modules(__path__)]
    declared = [*(getattr(module, "DATASETS", ()) for module in modules), declared_tables(built_in())]
    return {dataset.name: dataset for datasets in declared for dataset in datasets}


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
