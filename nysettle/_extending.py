"""Rules of one's own."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from assets.common.extensions import refuse_code_in, users_extensions, using
from nysettle._arguments import Location, as_path
from nysettle._home import OfHome, refusing

if TYPE_CHECKING:
    from assets.pipeline.scenarios.running import Tested

# One folder or several. None is those of $NYSETTLE_EXTENSIONS.
Extensions = Location | Sequence[Location] | None


class Extending(OfHome):
    @refusing
    def test_extension(self, folder: Location) -> "Tested":
        """Run an extension's scenarios, and give what differs in each. It runs the extension's code."""
        from assets.pipeline.scenarios.running import run_scenarios

        return run_scenarios(as_path(folder))


def as_folders(extensions: Extensions) -> list[Path] | None:
    if extensions is None:
        return None
    return [as_path(each) for each in ([extensions] if isinstance(extensions, str | PathLike) else extensions)]


@contextmanager
def extended(extensions: Extensions, inbox: Path) -> Iterator[None]:
    """A broken extension is refused at once, like a mistyped option, and so marks no day as refused."""
    with using(as_folders(extensions)):
        refuse_code_in(inbox)
        if users_extensions():
            from assets.pipeline.transform.declarations import refuse_wrong_declarations  # It needs dbt.

            refuse_wrong_declarations()
        yield
