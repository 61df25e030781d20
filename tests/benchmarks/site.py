"""How quickly `serve` answers a reader who follows its links, and whether its memory stays flat."""

import csv
import shutil
import subprocess
import time
from collections import defaultdict
from contextlib import contextmanager
from decimal import Decimal
from itertools import islice
from statistics import median, quantiles
from urllib.parse import urlsplit

import duckdb
import psutil

from assets.common.sql import parquet_rows
from assets.store.home import Home
from assets.store.ledger.versions import latest_versions
from tests.benchmarks.market import market_days, write_market
from tests.benchmarks.measure import measure, show
from tests.benchmarks.year import YEAR, write_year
from tests.support import SHARED, command_line, environment
from tests.web.crawling import crawl, signed_in

REQUESTS, REQUESTS_DURING_A_RUN, LIMIT_MS = 1000, 300, 300
CORRECTED_DAY = "2024-07-15"


def site(folder):
    """`serve` on a year of 35 resources and a month of 1,500, each with a true-up, a dispute and an invoice."""
    if (SHARED / "nyiso").is_dir():
        (folder / "year").mkdir()
        write_year(folder / "year" / "inbox")
        _measure("a year of 35", folder / "year", YEAR, "--rulebook", "der-2024")
        shutil.rmtree(folder / "year")
    else:
        show("the year is skipped", "it needs NYISO's real prices in ../shared")
    write_market(folder / "month" / "inbox", 1500, market_days(31), False)
    _measure("a month of 1,500", folder / "month", market_days(31))


def _measure(title, folder, days, *options):
    settle = command_line("run", "--inbox", folder / "inbox", "--home", folder / "home", *options)
    whole = [*settle, "--from", str(days[0]), "--to", str(days[-1])]
    measure(whole)
    _add_a_history(folder, settle)
    print(f" {title}")
    read_in_turn(folder / "home", days, [*whole, "--force"])


def _add_a_history(folder, settle):
    def command(*words):
        return measure(command_line(*words, "--home", folder / "home"))

    command("invoice", "--month", CORRECTED_DAY[:7])
    command("export", "--from", CORRECTED_DAY, "--output", folder / "bill.csv")
    with (folder / "bill.csv").open() as file:
        resource = next(row["resource_id"] for row in csv.DictReader(file) if row["charge_code"] == "RT_SUPPLY")
    (folder / "inbox" / "corrections" / "a").mkdir(parents=True)
    rows = "".join(f"{resource},{CORRECTED_DAY} {hour:02d}:00,1\n" for hour in range(24))
    (folder / "inbox" / "corrections" / "a" / "meter.csv").write_text(f"resource_id,hour_beginning,mw\n{rows}")
    measure([*settle, "--from", CORRECTED_DAY])
    command("reconcile", "--statement", folder / "bill.csv", "--save")


def read_in_turn(home, days, run):
    with _served(home) as (client, process):
        first = _pages(client, REQUESTS, seed=1)
        show("the first page, from a cold start", f"{first[0][1]:,.0f} ms")
        _show_times("the first thousand", first)
        sizes_mb = [process.memory_info().rss / 1e6]
        for seed in (2, 3):
            later = _pages(client, REQUESTS, seed)
            sizes_mb.append(process.memory_info().rss / 1e6)
        _show_times("the third thousand", later)
        show("memory after each thousand", ", ".join(f"{each:,.0f} MB" for each in sizes_mb))
        show("the largest page", f"{max(size for _, _, size in first + later) / 1e3:,.0f} kB")
        _against_bare_duckdb(client, home, days)
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(run, env=environment(), **quiet) as writer:
            time.sleep(5)
            busy = _pages(client, REQUESTS_DURING_A_RUN, 4, lambda: writer.poll() is None)
            writer.kill()
        _show_times(f"{len(busy)} during a run", busy)


@contextmanager
def _served(home):
    words = command_line("serve", "--port", 0, "--home", home)
    with subprocess.Popen(
        words, env=environment(), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        try:
            yield signed_in(server.stdout.readline().strip()), psutil.Process(server.pid)
        finally:
            server.terminate()


def _pages(client, count, seed, goes_on=lambda: True):
    """Each page's kind, milliseconds and bytes. No address is asked for twice."""
    found = []
    answers = crawl(client, count, lambda link: "download=" in link or link.startswith("/static/"), seed)
    for link, answer in islice(answers, count):
        assert answer.status_code == 200, link
        if not goes_on():
            break
        found.append((urlsplit(link).path, 1000 * answer.elapsed.total_seconds(), len(answer.content)))
    return found


def _show_times(label, pages):
    times, by_kind = [ms for _, ms, _ in pages], defaultdict(list)
    for kind, ms, _ in pages:
        by_kind[kind].append(ms)
    within, slowest = (
        sum(ms <= LIMIT_MS for ms in times) / len(times),
        max(by_kind, key=lambda kind: median(by_kind[kind])),
    )
    show(label, f"median {median(times):.0f} ms, 19 in 20 within {quantiles(times, n=20)[-1]:.0f} ms")
    show("", f"{within:.1%} within {LIMIT_MS} ms; slowest kind {slowest}, median {median(by_kind[slowest]):.0f} ms")


def _against_bare_duckdb(client, home, days):
    """The whole span's page, against the one query that adds up its files by resource."""
    files = parquet_rows(version.table("lines_by_hour") for version in latest_versions(Home(home), days))
    query, ours, theirs = f"select resource_id, sum(amount_usd) from {files} group by all", [], []
    with duckdb.connect() as connection:
        for _ in range(9):
            ours.append((page := client.get(f"/period?from={days[0]}&to={days[-1]}")).elapsed.total_seconds())
            started = time.perf_counter()
            total = sum((usd for _, usd in connection.execute(query).fetchall()), Decimal(0))
            theirs.append(time.perf_counter() - started)
    assert f'id="net">{total:,}<'.replace("-", "\u2212") in page.text
    show("the whole span's bill", f"{1000 * median(ours):.0f} ms; {median(ours) / median(theirs):.1f}× bare DuckDB")
