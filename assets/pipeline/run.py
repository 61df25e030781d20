"""The steps of a run, in order. Dagster's assets and trials both go through them."""

from collections.abc import Callable, Collection
from contextlib import nullcontext
from functools import cached_property, partial

from assets.common.old_names import names_moved_from
from assets.common.progress import stage
from assets.common.sql import Connection
from assets.ingest.inputs import Plan
from assets.ingest.raw.load import load_raw
from assets.pipeline.outcome import DayOutcome, skipped_days
from assets.pipeline.publish import publish_days
from assets.pipeline.transform import audit, project, selection
from assets.pipeline.transform.declarations import refuse_wrong_declarations
from assets.pipeline.transform.gaps import name_files_of_gaps
from assets.pipeline.transform.python_runner import run_python_rule
from assets.rules import python_rules
from assets.rules.shape import PythonRule
from assets.store.home import Home
from assets.store.ledger.database import refresh_database
from assets.store.ledger.disputes.following import follow_new_versions
from assets.store.warehouse import new_warehouse, release_memory

__getattr__ = names_moved_from(__name__)

INGEST, DETERMINANTS, MARTS = "ingest", "determinants", "marts"


class Run:
    """The caller holds `sole_writer(home)` throughout, and closes the run."""

    def __init__(self, home: Home, plan: Plan, also: Collection[str] = ()) -> None:
        """`also` names models to build even where the days have no need of them."""
        refuse_wrong_declarations()
        self.home, self.plan, self.also = home, plan, also
        self.connection: Connection = new_warehouse(home)
        self.built: list[str] = []
        self.done: set[str] = set()

    def close(self) -> None:
        self.connection.close()

    def advance_to(self, last_step: str) -> None:
        """Do this step and any before it that are still to do, so that no step can see stale tables."""
        steps: dict[str, Callable[[], None]] = {
            INGEST: self._ingest,
            DETERMINANTS: self._build_determinants,
            **{name: partial(self._apply_python_rule, rule) for name, rule in python_rules().items()},
            MARTS: self._build_marts,
        }
        for name, step in list(steps.items())[: list(steps).index(last_step) + 1]:
            if name not in self.done:
                step()
                self.done.add(name)

    @cached_property
    def present(self) -> set[str]:
        return selection.present_inputs(self.connection)

    def _ingest(self) -> None:
        with stage("Loading the warehouse"):
            load_raw(self.connection, self.plan, self.home.day_files)

    def _build_determinants(self) -> None:
        if self.plan.due:
            with stage("Determinants and their checks (dbt)"):
                self._build(after_python=False)
                name_files_of_gaps(self.connection, self.plan.inputs)

    def _apply_python_rule(self, rule: PythonRule) -> None:
        is_needed = self.has_sound_days() and selection.is_needed(rule.needs, self.present)
        with stage(f"Python rule {rule.name}") if is_needed else nullcontext():
            if is_needed:
                release_memory(self.connection)
            run_python_rule(self.connection, rule, is_needed)

    def _build_marts(self) -> None:
        if self.has_sound_days():
            with stage("Lines, marts and their checks (dbt)"):
                self._build(after_python=True)
                audit.check_charge_codes(self.connection, "added_codes" in self.built)

    def publish(self, run_id: str) -> list[DayOutcome]:
        outcomes = self.write_ledger(run_id)
        refresh_database(self.home)
        return outcomes

    def write_ledger(self, run_id: str) -> list[DayOutcome]:
        """A day with an error is left as it was; the others go ahead."""
        self.advance_to(MARTS)
        problems, sound = audit.problems_by_day(self.connection), set(audit.sound_days(self.connection))
        outcomes = skipped_days(self.home, self.plan) + self.refused_days()
        if sound:
            with stage("Publishing"):
                marts = [name for name in self.built if selection.models()[name].config.meta.get("publish")]
                warnings = {day: problems.get(day, []) for day in sound}
                outcomes += publish_days(self.connection, self.home, self.plan, warnings, marts, run_id)
                follow_new_versions(self.home)
        return sorted(outcomes, key=lambda outcome: outcome.day)

    def refused_days(self) -> list[DayOutcome]:
        sound = set(audit.sound_days(self.connection))
        refused = [due.day for due in self.plan.due if due.day not in sound]
        problems = audit.problems_by_day(self.connection) if refused else {}
        return [DayOutcome(day, "refused", None, problems[day]) for day in refused]

    def has_sound_days(self) -> bool:
        return bool(audit.sound_days(self.connection))

    def _build(self, after_python: bool) -> None:
        names = selection.models_to_build(self.present, after_python, self.also)
        project.build(self.home, names)
        checks = [name for name in names if name in selection.checks()]
        audit.run_checks(self.connection, checks, only_sound_days=after_python)
        self.built += names
