"""Running an extension's scenarios, all in one trial."""

import tempfile
from dataclasses import dataclass
from pathlib import Path

from assets.common.extension_folder import SCENARIOS, scenario_files
from assets.common.extensions import users_extensions, using
from assets.common.problems import Refusal
from assets.ingest.request import Request
from assets.pipeline.scenarios.cases import load_cases
from assets.pipeline.scenarios.comparing import Settled, expected_lines, tracked_rows
from assets.pipeline.scenarios.inbox import write_inbox
from assets.pipeline.trials import trial
from assets.store.home import Home
from assets.tariff.added_charges import declared_at


@dataclass(frozen=True)
class ScenarioResult:
    name: str
    rulebook: str
    file: Path | None
    line: int | None
    # A sentence for each. Empty where it passed.
    differences: list[str]


@dataclass(frozen=True)
class Tested:
    scenarios: list[ScenarioResult]
    # The extension's rules that gave no dollars in any scenario.
    untested: list[str]

    @property
    def passed(self) -> bool:
        return not any(each.differences for each in self.scenarios)


def run_scenarios(folder: Path) -> Tested:
    """With that extension alone, and in a home of their own, so that nothing else can move a line."""
    with using([folder]), tempfile.TemporaryDirectory(prefix="nysettle-scenarios-") as scratch:
        [extension], inbox = users_extensions(), Path(scratch) / "inbox"
        rules = {charge.rule for charge, (file, _) in declared_at().items() if file.parent == extension.folder}
        cases = load_cases(extension.folder / SCENARIOS, scenario_files(extension.folder))
        if not cases:
            raise Refusal(f"{extension.folder / SCENARIOS} has no scenario, so nothing was tested. Add a .yml file.")
        for case in cases:  # A wrong one is told before anything is settled.
            expected_lines(case), tracked_rows(case)
        write_inbox(inbox, cases)
        with trial(Home(Path(scratch) / "home"), Request(inbox, sorted(case.day for case in cases))) as result:
            settled = Settled(result, cases)
        results = [
            ScenarioResult(case.scenario["name"], case.rulebook, case.file, case.line, settled.differences(case))
            for case in cases
        ]
    lines = (row for case in cases for row in settled.rows["lines_by_hour", case.day] if row["amount_usd"])
    billed = {settled.codes[row["operating_day"]][row["charge_code"]].rule for row in lines}
    return Tested(results, sorted(rules - billed))
