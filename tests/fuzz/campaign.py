"""Fuzzes one target. An input that is refused in new words becomes a seed, which leads on to later checks."""

import re
import tempfile
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from random import Random

from hypothesis import HealthCheck, find, settings
from hypothesis.errors import NoSuchExample

from tests.fuzz.mutation import Input, mutants
from tests.fuzz.targets import Target
from tests.fuzz.worker import Outcome, Worker

ROUND = settings(max_examples=300, deadline=None, database=None, suppress_health_check=list(HealthCheck))
PARTICULARS = re.compile(r"""(?<!\w)'.*'|".*"|\S*[0-9/]\S*""", re.DOTALL)
LONGEST_SEED_BYTES = 10_000


class Campaign:
    def __init__(self, target: Target, saved_in: Path) -> None:
        self.target, self.saved_in = target, saved_in
        self.counts: Counter[str] = Counter()
        # By their words without the particulars. A fault keeps its shortest input.
        self.refusals: dict[str, Input] = {}
        self.faults: dict[str, tuple[Outcome, Path]] = {}

    def run(self, is_over: Callable[[], bool], random: Random) -> None:
        with tempfile.TemporaryDirectory() as folder:
            worker = Worker(self.target.check, Path(folder))
            try:
                while not is_over():
                    self._round(worker, is_over, random)
            finally:
                worker.stop()

    def _round(self, worker: Worker, is_over: Callable[[], bool], random: Random) -> None:
        """Hypothesis looks for a fault that is new, and then for fewer edits that show it."""
        known, verdicts = set(self.faults), {}

        def is_new_fault(given: Input) -> bool:
            if given not in verdicts and not is_over():
                outcome = worker.run(given)
                kind = self._note(given, outcome)
                # Shrinking a hang would take all the time that is left.
                verdicts[given] = outcome.kind == "fault" and kind not in known
            return verdicts.get(given, False)

        found = random.sample(list(self.refusals.values()), min(len(self.refusals), len(self.target.seeds) // 2))
        inputs = mutants([*self.target.seeds, *found], self.target.words, random.random())
        with suppress(NoSuchExample):
            find(inputs, is_new_fault, settings=ROUND, random=random)

    def _note(self, given: Input, outcome: Outcome) -> str:
        self.counts[outcome.kind] += 1
        kind, size = PARTICULARS.sub("", outcome.words)[:120], len(given.content)
        if outcome.kind == "refused" and size < LONGEST_SEED_BYTES:
            self.refusals.setdefault(kind, given)
        is_shortest = kind not in self.faults or size < self.faults[kind][1].stat().st_size
        if outcome.kind in ("fault", "stopped") and is_shortest:
            path = self.saved_in / sha256(kind.encode()).hexdigest()[:8] / given.name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(given.content)
            self.faults[kind] = outcome, path
        return kind
