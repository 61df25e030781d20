"""YAML that a user wrote, with the line of each mapping."""

from pathlib import Path
from typing import Any

import yaml

from assets.common.problems import refusal_at

LOADER: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class Entry(dict[Any, Any]):
    line: int


def users_yaml(path: Path, text: str) -> Any:
    """Its mappings are `Entry`. A key that is given twice is refused, where YAML would keep the last."""

    def entry(loader: Any, node: yaml.MappingNode) -> Entry:
        seen: list[object] = []
        for key, _ in node.value:
            if key.value in seen:
                raise refusal_at(path, key.start_mark.line + 1, f"gives `{key.value}` a second time.")
            seen.append(key.value)
        try:
            found = Entry(loader.construct_mapping(node, deep=True))
        except ValueError as error:  # A date that does not exist.
            raise refusal_at(path, node.start_mark.line + 1, f"has a value that cannot be read: {error}.") from error
        found.line = node.start_mark.line + 1
        return found

    loader: Any = type("Loader", (LOADER,), {})
    loader.add_constructor("tag:yaml.org,2002:map", entry)
    try:
        return yaml.load(text, loader)
    except (yaml.YAMLError, ValueError) as error:
        mark, cause = getattr(error, "problem_mark", None), getattr(error, "problem", error)
        raise refusal_at(path, mark and mark.line + 1, f"is not YAML: {cause}.") from error
