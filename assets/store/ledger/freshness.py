"""Remembering which inputs were last found to give a day's latest version, so that a rerun can skip it."""

from dataclasses import asdict
from datetime import date, datetime
from pathlib import Path
from typing import Any

from assets.common.files import read_cached_dict, write_json
from assets.common.problems import Problem
from assets.store.home import Home
from assets.store.ledger.versions import Version, latest_version

NOTE_KEYS = {"published_at", "fingerprint", "inputs_seen_at", "warnings"}


def _note(home: Home, day: date) -> Path:
    return home.cache / "confirmed" / f"{day}.json"


def last_confirmation(home: Home, version: Version) -> dict[str, Any]:
    """The fingerprint, warnings and time of the last run that made this version or found it still right."""
    note = read_cached_dict(_note(home, version.day))
    is_of_this_version = note.keys() >= NOTE_KEYS and note["published_at"] == version.manifest["published_at"]
    return note if is_of_this_version else version.manifest


def stale_folder(home: Home) -> Path:
    return home.ledger / "stale"


def is_current(home: Home, day: date, fingerprint: str) -> bool:
    """A day that is marked stale never is: settling it is what takes the mark off."""
    version = latest_version(home, day)
    if version is None or any(stale_folder(home).glob(f"{day}.*")):
        return False
    return last_confirmation(home, version)["fingerprint"] == fingerprint


def confirmed_inputs(home: Home, version: Version) -> list[dict[str, Any]]:
    """The files from which this version's lines last followed, as a manifest lists them."""
    return last_confirmation(home, version).get("inputs", version.manifest["inputs"])


def confirmed_extensions(home: Home, version: Version) -> list[dict[str, Any]]:
    """Likewise the user's extensions. One that changed no line made no version, and is known only from here."""
    return last_confirmation(home, version).get("extensions", [])


def confirm(
    home: Home,
    version: Version,
    fingerprint: str,
    seen_at: datetime,
    warnings: list[Problem],
    inputs: list[dict[str, Any]] | None = None,
    extensions: list[dict[str, Any]] | None = None,
) -> None:
    note = {
        "published_at": version.manifest["published_at"],
        "fingerprint": fingerprint,
        "inputs_seen_at": seen_at.isoformat(),
        "warnings": [asdict(warning) for warning in warnings],
        "inputs": version.manifest["inputs"] if inputs is None else inputs,
        "extensions": version.manifest.get("extensions", []) if extensions is None else extensions,
    }
    write_json(_note(home, version.day), note)


def standing_warnings(home: Home, version: Version) -> list[Problem]:
    return [Problem(**row | {"days": ()}) for row in last_confirmation(home, version)["warnings"]]
