"""Sample files for further charges.

Each module has `write(inbox: Path, market: Market) -> None` (see `assets.sample.model`), called after
the energy files are written. It registers its own resources in its own `resources_<name>.csv`.
"""
