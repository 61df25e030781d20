"""The marts that can be read from the ledger."""

from assets.common.problems import Refusal
from assets.store.ledger.views import MARTS
from assets.tariff.glossary import described


def mart_descriptions() -> dict[str, str]:
    return {name: described(name).description for name in sorted(path.stem for path in MARTS.glob("*.sql"))}


def known_mart(name: str) -> str:
    wanted = name.lower().replace("-", "_")
    if wanted not in mart_descriptions():
        raise Refusal(f"There is no mart {name!r}. Choose from {', '.join(mart_descriptions())}.")
    return wanted
