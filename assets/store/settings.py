"""The inbox that the UI, the schedule and the sensor read."""

import os
from pathlib import Path

from assets.common.files import read_cached_dict, write_json
from assets.common.own_files import own_name
from assets.store.home import Home

INBOX_VARIABLE = "NYSETTLE_INBOX"


def default_inbox(home: Home) -> Path:
    """$NYSETTLE_INBOX, else the inbox last used with this home, else the home's own `inbox` folder."""
    remembered = read_cached_dict(_settings(home)).get("inbox", "inbox")
    return Path(os.environ.get(INBOX_VARIABLE) or home.root / remembered).resolve()


def remember_inbox(home: Home, inbox: Path) -> None:
    # An inbox inside the home is remembered by its relative path, so that the home can be moved.
    path = inbox.relative_to(home.root) if inbox.is_relative_to(home.root) else inbox
    write_json(_settings(home), {"inbox": str(path)})


def _settings(home: Home) -> Path:
    return own_name(home.root / "settings.json", lambda path: read_cached_dict(path).keys() == {"inbox"})
