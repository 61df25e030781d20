"""Every request goes to a server that the test starts on loopback."""

import io
import re
import threading
import time
import zipfile
from dataclasses import replace
from datetime import date
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from click.testing import CliRunner

from assets.fetch import URL_VARIABLE, fetch_prices
from assets.fetch.download import Limits
from assets.sample.prices import make_market, write_prices
from orchestration.cli import main
from tests.support import SHARED

NYISO = SHARED / "nyiso"
DAYS = [date(2024, 11, 2), date(2024, 11, 3)]
NAME = "20241102realtime_zone.csv"
DAILY, MONTHLY = f"/realtime/{NAME}", "/realtime/20241101realtime_zone_csv.zip"
QUICK = Limits(first_wait_seconds=0)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        answer = self.server.answers.get(self.path, self.server.otherwise)
        if isinstance(answer, list):
            answer = answer.pop(0)
        if answer == "silence":
            time.sleep(0.6)
        elif isinstance(answer, int):
            self.send_error(answer)
        elif isinstance(answer, dict):
            self.send_response_only(429)
            for name, value in answer.items():
                self.send_header(name, value)
            self.end_headers()
        else:
            self.send_response(200)
            self.send_header("Content-Length", str(len(answer)))
            self.end_headers()
            self.wfile.write(b"T" if answer == "hang up" else answer)

    def log_message(self, *arguments):
        pass


@pytest.fixture(autouse=True)
def server(monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.answers, server.requests, server.otherwise = {}, [], 404
        monkeypatch.setenv(URL_VARIABLE, f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("no_proxy", "*")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prices")
    write_prices(folder, make_market(DAYS))
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def fetch(inbox, days=DAYS[:1], **limits):
    return fetch_prices(inbox, days, ["realtime_zone"], limits=replace(QUICK, **limits))


def saved(inbox):
    return {path.name: path.read_bytes() for path in inbox.rglob("*") if path.is_file()}


def without(content, *texts):
    return b"".join(line for line in content.splitlines(True) if not any(text in line for text in texts))


def test_the_command_saves_days_and_notices_a_correction(server, files, tmp_path):
    def run(*more):
        arguments = ["fetch", "--inbox", str(tmp_path / "new" / "inbox"), "--from", "2024-11-02", *more]
        return CliRunner().invoke(main, arguments)

    server.answers = {f"/{name[8:].split('_')[0]}/{name}": content for name, content in files.items()}
    first = run("--to", "2024-11-03")
    assert (first.exit_code, first.stdout.count("new ")) == (0, 4)
    assert saved(tmp_path).items() <= files.items()
    server.answers[DAILY] = files[NAME].replace(b",0.00\r", b",0.01\r", 1)
    second = run()
    assert second.stdout.split()[::2] == ["corrected", "unchanged"]
    assert "corrected 2024-11-02" in second.stderr
    assert saved(tmp_path)[NAME] == server.answers[DAILY]
    assert [path.read_bytes() for path in tmp_path.rglob(".replaced/*/*")] == [files[NAME]]
    absent = run("--dataset", "rtasp")
    assert absent.exit_code == 2 and "20241102rtasp.csv: not saved" in absent.stderr
    assert "not a web address" in run("--base-url", "prices").stderr


def test_old_days_come_from_one_download_of_the_zip(server, files, tmp_path):
    members = {name: content for name, content in files.items() if "realtime_zone" in name}
    server.answers = {MONTHLY: zipped(members), DAILY: b"<html>Not found</html>"}
    report = fetch(tmp_path, [*DAYS, date(2024, 11, 4)])
    assert saved(tmp_path) == members
    assert server.requests.count(MONTHLY) == 1
    assert [problem.days for problem in report.errors] == [(date(2024, 11, 4),)]


def test_passing_failures_are_retried(server, files, tmp_path):
    server.answers[DAILY] = [503, "hang up", "silence", files[NAME]]
    assert not fetch(tmp_path, silence_seconds=0.4).problems
    assert saved(tmp_path) == {NAME: files[NAME]}


@pytest.mark.parametrize(
    "headers",
    [{"Retry-After": "1"}, {"Retry-After": "Sat, 02 Nov 2024 10:00:01 GMT", "Date": "Sat, 02 Nov 2024 10:00:00 GMT"}],
)
def test_a_pause_that_the_server_asks_for_is_kept(server, files, tmp_path, headers):
    server.answers[DAILY] = [{"Retry-After": "soon"}, headers, files[NAME]]
    started = time.monotonic()
    assert not fetch(tmp_path).problems
    assert time.monotonic() - started >= 1


def test_a_long_pause_ends_the_fetch_without_another_request(server, tmp_path):
    server.otherwise = {"Retry-After": "3600"}
    first, rest = fetch(tmp_path, DAYS).errors
    assert server.requests == [DAILY]
    assert "asks for 3,600 seconds" in first.message and rest.days == (DAYS[1],)


def test_a_failing_server_ends_a_long_range(server, tmp_path):
    server.otherwise = 500
    report = fetch(tmp_path, [date(2024, 11, day) for day in range(1, 31)])
    assert len(server.requests) == 3 * QUICK.attempts
    assert len({day for problem in report.errors for day in problem.days}) == 30


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda good: b"<html>Down for maintenance</html>", "not a price file"),
        (lambda good: b"", "not a price file"),
        (lambda good: 403, "HTTP 403"),
        (lambda good: good.splitlines(True)[0], "no prices yet"),
        (lambda good: good[:-20], "cut short"),
        *((lambda good, cut=cut: good.rstrip()[:-cut], "cut short") for cut in (1, 2, 3, 4)),
        (lambda good: re.sub(rb"(,61761,)[^,]+", rb"\1", good, count=1), "a blank under LBMP"),
        (lambda good: re.sub(rb"(,61761,[^,]+,)[^,]+", rb"\1NaN", good, count=1), "'NaN' under Marginal Cost Losses"),
        (lambda good: without(good, b'09:05:00","WEST'), "lacks prices at 09:05"),
        (lambda good: without(good, b'00:00:00","WEST'), "lacks some locations"),
        (lambda good: without(good, b"11/03/2024"), "ends at 23:55"),
        (lambda good: without(good, b" 23:50:", b" 23:55:"), "15-minute forecasts"),
        (lambda good: without(good, b" 09:"), "hour beginning 09:00"),
        (lambda good: good.replace(b"/2024", b"/2023"), "another day"),
    ],
)
def test_a_bad_download_leaves_the_good_copy(server, files, tmp_path, spoil, cause):
    server.answers[DAILY] = [files[NAME], spoil(files[NAME])]
    fetch(tmp_path)
    [error] = fetch(tmp_path).errors
    assert cause in error.message
    assert saved(tmp_path) == {NAME: files[NAME]}


def test_sizes_are_bounded_packed_and_unpacked(server, files, tmp_path):
    server.answers = {DAILY: files[NAME], MONTHLY: zipped({NAME: files[NAME]})}
    [error] = fetch(tmp_path, max_bytes=len(files[NAME]) - 1).errors
    assert "is larger than" in error.message and "unpacks to more than" in error.message
    assert not saved(tmp_path)


def test_older_copies_elsewhere_are_named(server, files, tmp_path):
    old = files[NAME].replace(b",0.00\r", b",0.01\r", 1)
    copies = {NAME: old, Path(MONTHLY).name: zipped({NAME: old}), f"corrections/a/{NAME}": old}
    for name, content in {**copies, f"same/{NAME}": files[NAME].replace(b"\r", b"")}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)
    server.answers[DAILY] = files[NAME]
    warnings = {problem.file: problem.message for problem in fetch(tmp_path).problems}
    assert warnings.keys() == copies.keys()
    assert "Move it out" in warnings[NAME] and "overrides" in warnings[f"corrections/a/{NAME}"]


@pytest.mark.skipif(not NYISO.is_dir(), reason="needs NYISO's files in ../shared")
def test_a_real_unfinished_day_is_refused(server, tmp_path):
    name = "20250301realtime_zone_csv.zip"
    server.answers[f"/realtime/{name}"] = (NYISO / "unfinished" / name).read_bytes()
    [error] = fetch(tmp_path, [date(2025, 3, 4), date(2025, 3, 5)]).errors
    assert "unfinished" in error.message
    assert list(saved(tmp_path)) == ["20250304realtime_zone.csv"]
