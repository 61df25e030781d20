"""The marts that can be read from the ledger."""

import yaml

from assets.common.problems import Refusal
from assets.store.ledger.views import MARTS


def mart_descriptions() -> dict[str, str]:
    models = [model for path in MARTS.glob("*.yml") for model in yaml.safe_load(path.read_text("utf-8"))["models"]]
    return dict(sorted((model["name"], " ".join(model["description"].split())) for model in models))


def known_mart(name: str) -> str:
    wanted = name.lower().replace("-", "_")
    if wanted not in mart_descriptions():
        raise Refusal(f"There is no mart {name!r}. Choose from {', '.join(mart_descriptions())}.")
    return wanted
