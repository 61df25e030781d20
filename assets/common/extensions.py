"""Which extensions are in force. One is a folder of tables, rules and charge codes; docs/extensions.md describes it.

The company's own book is one that we ship. Those of the user are named in the environment, which child processes share.
"""

import hashlib
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache, wraps
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

from assets.common.install import DBT_PROJECT
from assets.common.problems import Refusal

VARIABLE = "NYSETTLE_EXTENSIONS"
OWN_BOOK = DBT_PROJECT / "extensions" / "own_book"
TABLES, CHARGE_CODES = "tables.py", "charge_codes.csv"
FOLDERS = ("rules", "determinants", "checks", "macros")
SUFFIXES = (".sql", ".py", ".yml")

Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Extension:
    folder: Path
    digest: str
    # By path within the folder. They are read once, so that what runs is what was hashed.
    files: dict[str, bytes] = field(compare=False, repr=False)

    @property
    def name(self) -> str:
        return self.folder.name

    def paths(self, *suffixes: str) -> list[Path]:
        """Of its rules, determinants, checks and macros."""
        return [self.folder / name for name in self.files if "/" in name and name.endswith(suffixes)]

    def content(self, path: Path) -> bytes:
        return self.files[path.relative_to(self.folder).as_posix()]

    def run(self, path: Path) -> ModuleType:
        """One of its Python files, as a module. Unlike an import, this writes nothing into the folder."""
        module = ModuleType(f"nysettle_extension_{self.digest[:12]}_{path.stem}")
        module.__file__ = str(path)
        sys.modules[module.__name__] = module
        exec(compile(self.content(path), path, "exec"), module.__dict__)
        return module


def read_extension(folder: Path) -> Extension:
    folder = folder.resolve()
    if not (folder / CHARGE_CODES).is_file():
        raise Refusal(f"{folder} is no extension: it has no {CHARGE_CODES}.")
    paths = [
        folder / TABLES,
        folder / CHARGE_CODES,
        *(p for name in FOLDERS for p in sorted((folder / name).rglob("*"))),
    ]
    files = {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in paths
        if path.is_file() and (path.parent == folder or path.suffix in SUFFIXES) and not path.name.startswith(".")
    }
    digest = hashlib.sha256(repr(sorted(files.items())).encode()).hexdigest()
    return Extension(folder, digest, files)


def per_extensions(function: Function) -> Function:
    """`functools.cache`, for what depends on which extensions are in force."""
    cached = cache(lambda _, *arguments: function(*arguments))
    wrapper = wraps(function)(lambda *arguments: cached(users_extensions(), *arguments))
    wrapper.cache_clear = cached.cache_clear  # type: ignore[attr-defined]
    return wrapper  # type: ignore[return-value]


def extensions() -> tuple[Extension, ...]:
    return (_ours(), *users_extensions())


def users_extensions() -> tuple[Extension, ...]:
    return _named_by(os.environ.get(VARIABLE, ""))


@contextmanager
def using(folders: Iterable[Path] | None) -> Iterator[None]:
    """Puts these in force, or with None those that the environment names, as their files now are."""
    before = os.environ.get(VARIABLE)
    if folders is not None:
        os.environ[VARIABLE] = os.pathsep.join(str(folder.resolve()) for folder in folders)
    _named_by.cache_clear()
    try:
        yield
    finally:
        os.environ.pop(VARIABLE, None)
        os.environ.update({} if before is None else {VARIABLE: before})


@cache
def _ours() -> Extension:
    return read_extension(OWN_BOOK)


@cache
def _named_by(text: str) -> tuple[Extension, ...]:
    return tuple(dict.fromkeys(read_extension(Path(name)) for name in text.split(os.pathsep) if name))
