"""Our own scenarios. Their format, and the code that runs them, are those of `nysettle test-extension`."""

from pathlib import Path

from assets.pipeline.scenarios import cases
from assets.pipeline.scenarios.cases import Case, moment, table
from assets.pipeline.scenarios.inbox import write_inbox

__all__ = ["Case", "load_cases", "moment", "table", "write_inbox"]
ROOT = Path(__file__).parent


def load_cases():
    return cases.load_cases(ROOT, sorted(ROOT.glob("*/*.yml")))
