"""`make fuzz` runs outside CI, so these keep it able to find a fault."""

from pathlib import Path
from random import Random

import pytest

from assets.reading import files
from tests.fuzz.campaign import Campaign
from tests.fuzz.mutation import Input
from tests.fuzz.targets import TARGETS, Target
from tests.fuzz.worker import Outcome, outcome_of


def outcome(target, seed, folder):
    (folder / seed.name).write_bytes(seed.content)
    return outcome_of(target.check, folder / seed.name)


@pytest.mark.parametrize("name", TARGETS)
def test_every_seed_is_read(tmp_path, name):
    assert {outcome(TARGETS[name], seed, tmp_path) for seed in TARGETS[name].seeds} == {Outcome("read")}


def test_the_catch_all_refusal_is_a_fault(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "format_of", lambda *_: 1 / 0)
    found = outcome(TARGETS["delimited"], TARGETS["delimited"].seeds[0], tmp_path)
    assert found.kind == "fault" and "ZeroDivisionError" in found.words


@pytest.mark.slow
def test_a_parser_that_fails_on_other_encodings_is_found_out(tmp_path):
    campaign = Campaign(Target(Path.read_text, [Input("a.txt", b"a,1")], ["b"]), tmp_path)
    campaign.run(lambda: bool(campaign.faults) or campaign.counts.total() > 2_000, Random(1))
    _, saved = next(iter(campaign.faults.values()))
    with pytest.raises(UnicodeDecodeError):
        saved.read_text()
