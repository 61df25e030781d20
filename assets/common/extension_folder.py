"""The shape of an extension's folder. A file that looks like code is read or refused, and never passed over."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from assets.common.problems import Refusal, refusal_at

TABLES, CHARGE_CODES, SCENARIOS = "tables.py", "charge_codes.csv", "scenarios"
SUFFIXES = {
    "rules": (".sql", ".py", ".yml"),
    "determinants": (".sql", ".py", ".yml"),
    "checks": (".sql", ".yml"),
    "macros": (".sql",),
    SCENARIOS: (".yml",),
}
CODE = (".sql", ".py", ".yml", ".yaml")
# What may name a table, model, column or family, since these are written into SQL as they are.
NAME = re.compile(r"[a-z][a-z0-9_]*")
NAME_RULE = "A name has lower-case letters, digits and `_`, and starts with a letter."
# A virtual environment and a home hold code that is none of the extension's.
SIGNS_OF_OTHER_FOLDERS = ("pyvenv.cfg", "warehouse.lock", "ledger/format.json")


def read_files(folder: Path) -> dict[str, bytes]:
    """All that can change a line, by path within the folder."""
    if not (folder / CHARGE_CODES).is_file():
        lack = f"it has no {CHARGE_CODES}" if folder.is_dir() else "there is no such folder"
        raise Refusal(f"{folder} is no extension: {lack}. `nysettle init DIR --example extension` writes one.")
    names = [name for name in sorted(_walk(folder)) if _is_read(folder, name) and name.parts[0] != SCENARIOS]
    return {name.as_posix(): utf8_bytes(folder / name) for name in names}


def scenario_files(folder: Path) -> list[Path]:
    return [folder / name for name in sorted(_walk(folder)) if name.parts[0] == SCENARIOS and _is_read(folder, name)]


def utf8_bytes(path: Path) -> bytes:
    try:
        content = path.read_bytes()
        content.decode("utf-8")
    except OSError as error:
        raise refusal_at(path, None, f"cannot be read: {error.strerror}.") from error
    except UnicodeDecodeError as error:
        raise refusal_at(path, content[: error.start].count(b"\n") + 1, "is not UTF-8. Save it as that.") from error
    return content


def _walk(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise Refusal(f"{error.filename} cannot be listed: {error.strerror}.")

    for root, folders, files in os.walk(folder, onerror=refuse, followlinks=True):
        folders[:] = [name for name in folders if _may_hold_code(Path(root, name))]
        yield from (Path(root, name).relative_to(folder) for name in files if name[0] != "." and name[-1] != "~")


def _may_hold_code(folder: Path) -> bool:
    is_a_loop = folder.is_symlink() and folder.resolve() in (each.resolve() for each in folder.parents)
    is_other = any((folder / sign).exists() for sign in SIGNS_OF_OTHER_FOLDERS)
    return not (folder.name.startswith(".") or folder.name == "__pycache__" or is_a_loop or is_other)


def _is_read(folder: Path, name: Path) -> bool:
    place, is_on_top = name.parts[0], len(name.parts) == 1
    if name.as_posix() in (TABLES, CHARGE_CODES):
        return True
    if place in SUFFIXES and not is_on_top:
        if name.suffix == ".md" or name.name.lower() in ("thumbs.db", "desktop.ini"):
            return False
        if name.suffix not in SUFFIXES[place]:
            kinds = " and ".join(SUFFIXES[place])
            raise refusal_at(folder / name, None, f"would be ignored: {place}/ holds only {kinds} files.")
        if place != SCENARIOS and not NAME.fullmatch(name.stem):
            raise refusal_at(folder / name, None, f"needs another name. {NAME_RULE}")
        return True
    if name.suffix.lower() in (*CODE, *[".csv"] * is_on_top):
        places = ", ".join([TABLES, CHARGE_CODES, *(f"{each}/" for each in SUFFIXES)])
        raise refusal_at(folder / name, None, f"would be ignored. Only these are read: {places}. Move or rename it.")
    return False
