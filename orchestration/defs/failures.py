"""How a refusal reads in Dagster: its cause, in the launchpad's words and with no stack trace."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import dagster as dg
from dagster._core.execution.plan import objects
from dagster._utils.error import SerializableErrorInfo, serializable_error_info_from_exc_info

from assets.common.problems import Refusal


class Refused(dg.Failure):
    """The inputs or options are at fault and not the code, so another try would end the same way."""

    def __init__(self, text: str) -> None:
        super().__init__(in_launchpad_words(text), allow_retries=False)


def in_launchpad_words(text: str) -> str:
    text = re.sub(r"(?<= )--(estimate|day-ahead-only)\b", lambda flag: f"`{flag[1].replace('-', '_')}: true`", text)
    text = text.replace(": nysettle run --from ", ": ").replace(" with `nysettle run`, or check --home.", " first.")
    return text.replace(" Add --store-bound to store that.", " Only the command line can store that.")


@contextmanager
def showing_refusals() -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise Refused(str(refusal)) from refusal


def _error_info(exc_info: Any) -> SerializableErrorInfo:
    if isinstance(exc_info[1], Refused):
        return SerializableErrorInfo(str(exc_info[1].description), [], Refused.__name__)
    return serializable_error_info_from_exc_info(exc_info)


# Dagster has no way to fail a step without its stack.
setattr(objects, "serializable_error_info_from_exc_info", _error_info)  # noqa: B010
