"""`make fuzz`, or `make fuzz FUZZ="matpower dates" SECONDS=30`. It exits 1 if it finds a fault."""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from random import Random, randrange

import click

from tests.fuzz.campaign import Campaign
from tests.fuzz.targets import TARGETS

SAVED_IN = Path("build/fuzz")


def _timer(seconds: float) -> Callable[[], bool]:
    deadline = time.monotonic() + seconds
    return lambda: time.monotonic() > deadline


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(TARGETS)))
@click.option("--seconds", default=180.0, help="For each target.")
@click.option("--seed", default=lambda: randrange(10**6), type=int, help="Repeats an earlier run's inputs.")
@click.option("--again", type=click.Path(exists=True, path_type=Path), help="Check only this file, with no caps.")
def main(names: tuple[str, ...], seconds: float, seed: int, again: Path | None) -> None:
    if again:
        if len(names) != 1:
            raise click.UsageError("Name the one target that is to read the file.")
        return click.echo(TARGETS[names[0]].check(again) or "It was read.")
    faults = 0
    for name in names or TARGETS:
        campaign = Campaign(TARGETS[name], SAVED_IN / name)
        campaign.run(_timer(seconds), Random(seed))
        counts, faults = campaign.counts, faults + len(campaign.faults)
        click.echo(
            f"{name}, --seed {seed}: {counts.total():,} inputs, {counts['read']:,} read, "
            f"{counts['refused']:,} refused in {len(campaign.refusals)} ways. Faults: {len(campaign.faults)}."
        )
        for outcome, path in campaign.faults.values():
            click.echo(f"  {outcome.words[:300]}\n    python -m tests.fuzz {name} --again '{path}'")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
