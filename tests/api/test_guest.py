"""nysettle inside somebody else's program."""

import gc
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from decimal import Decimal

import polars as pl
import psutil

import nysettle
from tests.small_inbox import FIRST, GENERATOR_USD, LAST, LOAD_USD, USD_PER_LOAD_MW, correct_load
from tests.support import environment

HOST = """
import gc, logging, os, signal, sys

def state():
    handlers = [signal.getsignal(number) for number in (signal.SIGTERM, signal.SIGINT)]
    return handlers, list(logging.root.handlers), logging.root.level, gc.get_threshold(), gc.isenabled(), os.getcwd()

class Terminating(logging.Handler):
    def emit(self, record):
        if record.getMessage().startswith("Loading the warehouse"):
            signal.raise_signal(signal.SIGTERM)

received = []
signal.signal(signal.SIGTERM, lambda *_: received.append("SIGTERM"))
before = state()
import nysettle
logging.getLogger("nysettle").addHandler(Terminating())
[outcome] = nysettle.open(sys.argv[1]).run(sys.argv[2], sys.argv[3])
assert (outcome.status, received) == ("published", ["SIGTERM"]), (outcome, received)
assert state() == before, (state(), before)
"""


def test_a_run_prints_nothing_and_leaves_signals_logging_and_the_collector_alone(inbox, tmp_path):
    arguments = [sys.executable, "-c", HOST, tmp_path / "new", inbox, str(FIRST)]
    done = subprocess.run(arguments, env=environment(), capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def test_threads_take_turns_on_one_home_and_on_two(books, inbox, tmp_path):
    correct_load(inbox, "a", 13)
    other = nysettle.open(tmp_path / "other")
    with ThreadPoolExecutor(4) as pool:
        runs = [pool.submit(each.run, inbox, FIRST) for each in (books, other, books)]
        checked = pool.submit(other.check, inbox, FIRST)
        statuses = sorted(run.result(timeout=300)[0].status for run in runs)
    assert (statuses, checked.result().refused) == (["published", "published", "unchanged"], [])
    totals = {each.lines(FIRST)["amount_usd"].sum() for each in (books, other)}
    assert totals == {GENERATOR_USD + LOAD_USD + USD_PER_LOAD_MW}


def test_reading_leaves_no_threads_behind_even_if_nothing_is_collected(books):
    def threads_after(calls):
        for _ in range(calls):
            books.lines(level="day"), books.mart("customer_totals_by_day")
        return psutil.Process().num_threads()

    gc.disable()
    try:
        before = threads_after(2)
        assert threads_after(20) < before + 10
    finally:
        gc.enable()


def test_records_become_frames_with_exact_money_and_their_zone(books, inbox):
    correct_load(inbox, "a", 13)
    outcomes = books.run(inbox, FIRST, LAST)
    first, second, _ = books.versions()
    # Polars looks at only the first hundred for a type that it must guess.
    versions = pl.DataFrame([first] * 150 + [replace(second, change_usd=Decimal("0.07"))])
    assert (versions["change_usd"].sum(), versions["published_at"][0]) == (Decimal("0.07"), first.published_at)

    movements = pl.DataFrame(books.diff(FIRST).movements)
    assert movements["difference_usd"].sum() == pl.DataFrame(outcomes)["change_usd"].sum() == USD_PER_LOAD_MW
    assert movements["hour_beginning"].min().isoformat() == f"{FIRST}T00:00:00-04:00"
    assert pl.DataFrame(books.invoices())["amount_usd"].sum() == 2 * (GENERATOR_USD + LOAD_USD)
