"""What every part of `Books` shares: the home, and one exception for whatever goes wrong outside our code."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Concatenate, ParamSpec, Protocol, TypeVar

from assets.common.extensions import named_folders, refuse_folders_in
from assets.common.problems import Problem, Refusal
from assets.store.home import Home
from assets.store.ledger.database import follow_move
from assets.store.ledger.verify import refusing_faults as refusing_faults
from assets.store.settings import default_inbox
from nysettle._arguments import Location, as_folder

MOST_ERRORS_IN_A_MESSAGE = 20


class OfHome:
    def __init__(self, home: Home | Location | None = None) -> None:
        if home is None:
            home = Home.from_environment()
        self.home = home if isinstance(home, Home) else Home(as_folder(home))
        if self.home.root.is_file():
            raise Refusal(f"{self.home.root} is a file, and a home is a folder.")
        follow_move(self.home)
        if named_folders():  # Even `status` and `diff` run their tables.py.
            refuse_folders_in(default_inbox(self.home))

    def __repr__(self) -> str:
        return f"nysettle.open({str(self.home.root)!r})"


def raise_on_errors(heading: str, problems: Iterable[Problem], result: object) -> None:
    """For work that goes on past an error. A script must not take the part that was done for the whole."""
    if errors := [problem for problem in problems if problem.severity == "error"]:
        more = len(errors) - MOST_ERRORS_IN_A_MESSAGE
        lines = [*map(str, errors[:MOST_ERRORS_IN_A_MESSAGE]), *[f"{more:,} more are in `problems`."] * (more > 0)]
        raise Refusal("\n".join([heading, *lines]), errors, result)


class _HasHome(Protocol):
    @property
    def home(self) -> Home: ...


Owner = TypeVar("Owner", bound=_HasHome)
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def refusing(
    method: Callable[Concatenate[Owner, Arguments], Result],
) -> Callable[Concatenate[Owner, Arguments], Result]:
    """Every public method has this."""

    @wraps(method)
    def guarded(self: Owner, /, *arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        with refusing_faults(lambda: self.home):
            return method(self, *arguments, **options)

    return guarded
