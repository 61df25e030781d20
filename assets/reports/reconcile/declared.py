"""Finds the layouts that a statement is read by."""

from pathlib import Path

from assets.common.problems import Refusal
from assets.reading.declared.declaration import STATEMENT, Declaration
from assets.reading.declared.layouts_file import layouts_file_in, open_layouts
from assets.reading.results import Unreadable


def layouts_of(statement: Path, named: Path | None, inbox: Path) -> tuple[Declaration, ...]:
    """From the file that is named; else from the nearest above the statement that fits it; else from the inbox's."""
    statement = statement.absolute()
    for path in [named] if named else filter(None, map(layouts_file_in, (*statement.parents, inbox))):
        layouts, folder = open_layouts(path), path.absolute().parent
        # One that cannot be read matters only if it may be about statements.
        if layouts.problem and (named or STATEMENT.encode() in layouts.source.replace(b"\0", b"").lower()):
            raise Refusal(str(layouts.problem).replace(f"error: {layouts.problem.file}", str(path), 1))
        try:
            # One that lies elsewhere goes by its name, or by that and its folders.
            tails = [Path(*statement.parts[-count:]) for count in range(1, len(statement.parts))]
            for tail in [statement.relative_to(folder)] if statement.is_relative_to(folder) else tails:
                found = layouts.of_file(tail.as_posix(), set())
                if own := [one for one in (found.declarations if found else ()) if one.table == STATEMENT]:
                    return tuple(own)
        except Unreadable as cause:
            raise Refusal(f"{statement.name}: {cause}") from None
    if named:
        raise Refusal(f'{named} has no layout with table = "{STATEMENT}" whose files fit {statement.name}.')
    return ()
