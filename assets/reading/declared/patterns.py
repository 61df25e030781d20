"""Patterns on a file's path in the inbox. `*` stays within one name, `**` is any folders, and case does not matter."""

import json
import re
from fnmatch import fnmatchcase
from functools import cache
from glob import escape

from assets.reading.names import unpacked_name


def matches(pattern: str, path: str) -> bool:
    """A zip or gzip changes nothing about what it holds, so a path fits with or without them."""
    names = path.casefold().split("/")
    *folders, name = names
    zips = [index for index, folder in enumerate(folders) if folder.endswith(".zip")]
    forms = [names, *(names[: index + 1] for index in zips)]
    forms += [[*kept, unpacked_name(name)] for kept in (folders, [one for one in folders if not one.endswith(".zip")])]
    return any(_fits(pattern.casefold().split("/"), form) for form in forms)


def _fits(parts: list[str], names: list[str]) -> bool:
    @cache
    def fits(part: int, name: int) -> bool:
        if part == len(parts) or name == len(names):
            return part == len(parts) and name == len(names)
        if parts[part] == "**":
            return fits(part + 1, name) or fits(part, name + 1) or part + 1 == len(parts)
        return (parts[part] == names[name] or fnmatchcase(names[name], parts[part])) and fits(part + 1, name + 1)

    return len(parts) <= 2 * len(names) + 1 and fits(0, 0)


def pattern_for(path: str) -> str:
    """One that also fits the same export of another day."""
    dates = r"(?<![0-9])(?:19|20)[0-9]{2}(?:[-_.]?[0-9]{2}){1,2}(?![0-9])"
    return re.sub(dates, lambda found: re.sub("[0-9]", "?", found[0]), escape(path))


def in_folder(text: str, folder: str) -> str:
    """A file is read under its bare name, so a layout that was written for it lacks its folder."""
    return text.replace(
        '[[layout]]\nfiles = "', "[[layout]]\nfiles = " + json.dumps(pattern_for(folder), ensure_ascii=False)[:-1]
    )
