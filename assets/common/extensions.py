"""Which extensions are in force. One is a folder of tables, rules and charge codes; docs/extensions.md describes it.

The company's own book is one that we ship. Those of the user are named in the environment, which child processes share.
"""

import hashlib
import os
import re
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache, lru_cache, wraps
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

from assets.common.extension_folder import TABLES, read_files
from assets.common.guest import one_at_a_time
from assets.common.install import DBT_PROJECT
from assets.common.problems import Refusal, refusal_at

VARIABLE = "NYSETTLE_EXTENSIONS"
OWN_BOOK = DBT_PROJECT / "extensions" / "own_book"
# What `init` writes.
EXAMPLE = DBT_PROJECT / "extensions" / "example"
# Each holds a parse of the dbt project.
MOST_SETS_REMEMBERED = 4
IN_THE_INBOX = "An extension is code, so it is never taken from the inbox, {}. Move {} out of it."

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

    def place_of(self, path: Path) -> str:
        """Which of those four a file is among."""
        return path.relative_to(self.folder).parts[0]

    def models(self) -> list[Path]:
        """Its rules, determinants and checks, in SQL or Python. Each is known by its file's stem."""
        return [path for path in self.paths(".sql", ".py") if self.place_of(path) != "macros"]

    def text(self, path: Path) -> str:
        return self.files[path.relative_to(self.folder).as_posix()].decode("utf-8-sig").replace("\r\n", "\n")

    def line_of(self, path: Path, word: object) -> int | None:
        """The first that has this word, and that is no comment if there is such a one."""
        pattern = re.compile(rf"(?<!\w){re.escape(str(word))}(?!\w)", re.IGNORECASE)
        found = [
            (line.lstrip().startswith(("--", "#", '"""')), number)
            for number, line in enumerate(self.text(path).split("\n"), start=1)
            if pattern.search(line)
        ]
        return min(found)[1] if found else None

    def refusal(self, path: Path, message: str, near: object = None) -> Refusal:
        return refusal_at(path, None if near is None else self.line_of(path, near), message)

    def run(self, path: Path) -> ModuleType:
        """One of its Python files, as a module. Unlike an import, this writes nothing into the folder."""
        module = ModuleType(f"nysettle_extension_{self.digest[:12]}_{path.stem}")
        module.__file__ = str(path)
        sys.modules[module.__name__] = module
        with naming_faults_in(path):
            exec(compile(self.text(path), path, "exec"), module.__dict__)
        return module


@contextmanager
def naming_faults_in(path: Path) -> Iterator[None]:
    """Whatever a user's Python raises is bad input, told by the last line of that file which was reached."""
    try:
        yield
    except (Exception, SystemExit) as error:
        if isinstance(error, SyntaxError) and error.filename == str(path):
            raise refusal_at(path, error.lineno, f"does not compile: {error.msg}.") from error
        lines = [at for frame, at in traceback.walk_tb(error.__traceback__) if frame.f_code.co_filename == str(path)]
        raise refusal_at(path, lines[-1] if lines else None, f"raised {type(error).__name__}: {error}") from error


def read_extension(folder: Path) -> Extension:
    files = read_files(folder := folder.resolve())
    return Extension(folder, hashlib.sha256(repr(sorted(files.items())).encode()).hexdigest(), files)


def per_extensions(function: Function) -> Function:
    """`functools.cache`, for what depends on which extensions are in force."""
    caches = lru_cache(MOST_SETS_REMEMBERED)(lambda _: cache(function))
    wrapper = wraps(function)(lambda *arguments: caches(users_extensions())(*arguments))
    wrapper.cache_clear = caches.cache_clear  # type: ignore[attr-defined]
    return wrapper  # type: ignore[return-value]


def extensions() -> tuple[Extension, ...]:
    return (built_in(), *users_extensions())


def users_extensions() -> tuple[Extension, ...]:
    return _named_by(os.environ.get(VARIABLE, ""))


@per_extensions
def users_models() -> dict[str, tuple[Extension, Path]]:
    return {path.stem: (each, path) for each in users_extensions() for path in each.models()}


def declared_tables(extension: Extension) -> Any:
    """As its tables.py gives them, unchecked."""
    return getattr(extension.run(extension.folder / TABLES), "DATASETS", None) if TABLES in extension.files else ()


def source_text(path: Path) -> str:
    """Of a file of ours, or of an extension's as it was when it was hashed."""
    for each in users_extensions():
        if path.is_relative_to(each.folder) and path.relative_to(each.folder).as_posix() in each.files:
            return each.text(path)
    return path.read_text(encoding="utf-8")


def named_folders() -> list[Path]:
    return [_absolute(name) for name in os.environ.get(VARIABLE, "").split(os.pathsep) if name]


def as_variable(folders: Iterable[Path]) -> str:
    names = [str(_absolute(folder)) for folder in folders]
    for name in names:
        if os.pathsep in name:
            raise Refusal(f"The path of an extension may not hold {os.pathsep!r}, as {name} does. Move it.")
    return os.pathsep.join(names)


@contextmanager
def using(folders: Iterable[Path] | None) -> Iterator[None]:
    """Puts these in force, or with None those that the environment names, as their files now are."""
    with one_at_a_time():  # The environment is every thread's.
        before = os.environ.get(VARIABLE)
        os.environ[VARIABLE] = as_variable(named_folders() if folders is None else folders)
        _named_by.cache_clear()
        try:
            yield
        finally:
            os.environ.pop(VARIABLE, None)
            os.environ.update({} if before is None else {VARIABLE: before})
            _named_by.cache_clear()


def refuse_code_in(inbox: Path) -> None:
    """Whoever may drop a file into an inbox must not thereby run code. Links are followed both ways."""
    refuse_folders_in(inbox)
    for path in (each.folder / name for each in users_extensions() for name in each.files):
        if path.resolve().is_relative_to(inbox.resolve()):
            raise Refusal(IN_THE_INBOX.format(inbox, path))


def refuse_folders_in(inbox: Path) -> None:
    """The part of that which reads no file."""
    for folder in named_folders():
        if any(path.resolve().is_relative_to(inbox.resolve()) for path in (folder, *folder.parents)):
            raise Refusal(IN_THE_INBOX.format(inbox, folder))


def _absolute(folder: str | Path) -> Path:
    return Path(os.path.normpath(Path(folder).expanduser().absolute()))


@cache
def built_in() -> Extension:
    return read_extension(OWN_BOOK)


@cache
def _named_by(text: str) -> tuple[Extension, ...]:
    found = dict.fromkeys(read_extension(_absolute(name)) for name in text.split(os.pathsep) if name)
    folders = {OWN_BOOK.name: OWN_BOOK}
    for each in found:
        if (other := folders.get(each.name.casefold())) is not None:
            raise Refusal(f"Two extensions have one name: {other} and {each.folder}. Rename a folder, or leave it out.")
        folders[each.name.casefold()] = each.folder
    return tuple(sorted(found, key=lambda each: each.name))
