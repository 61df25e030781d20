"""The words in which a version is explained: those of the code that settled it."""

import json
from functools import cache
from pathlib import Path

from assets.store.ledger.versions import Version
from assets.tariff.wording import Wording

# The first release stored no words with its versions, so they are kept here, and never change.
FIRST_RELEASE = Path(__file__).with_name("first_release.json")
FIRST_RELEASE_CODE = "5ec1a27d10940508"
UNSURE = "This version kept no wording. Its numbers are its own; the formula and reasons are the first release's."


def wording_of(version: Version) -> Wording:
    return version.manifest.get("wording") or _first_release()


def wording_note(version: Version) -> str:
    """Empty where the words are known to be those of the code that settled it."""
    is_sure = "wording" in version.manifest or version.manifest.get("code_version") == FIRST_RELEASE_CODE
    return "" if is_sure else UNSURE


@cache
def _first_release() -> Wording:
    return json.loads(FIRST_RELEASE.read_text(encoding="utf-8"))
