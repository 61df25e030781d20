"""Who may ask, and what a bad address gets."""

import re
import signal
import subprocess

import httpx
import pytest

import nysettle
from assets.web.guard import Guard
from tests.support import call, command_line, environment
from tests.web.crawling import signed_in
from tests.web.pages import get, words

TOKEN = "a-token-of-our-own"


def test_it_needs_its_token_and_then_its_cookie(tmp_path):
    with nysettle.open(tmp_path).serve(port=0, token=TOKEN, names=["Books.example"]) as site:
        client = httpx.Client(base_url=site.address.partition("/?")[0], trust_env=False)
        refused = ["/", "/?token=", f"/?token={TOKEN[:-1]}", "/?token=é", "/static/site.css", "/nowhere"]
        assert {client.get(each).status_code for each in refused} == {403}
        assert client.get("/", headers={"Cookie": f"nysettle_{client.base_url.port}={TOKEN}"}).status_code == 403
        answer = client.get(site.address)
        assert answer.status_code == 200 and TOKEN not in answer.text + answer.headers["set-cookie"]
        assert "HttpOnly" in answer.headers["set-cookie"] and "SameSite" in answer.headers["set-cookie"]
        assert client.get("/period").status_code == 200
        hosts = {"localhost:80": 200, "books.example": 200, "other.example": 400, "localhost.other.example": 400}
        hosts |= {"localhost@other.example": 400, "192.0.2.1": 400, "": 400}
        assert {host: client.get(site.address, headers={"Host": host}).status_code for host in hosts} == hosts
        assert client.post("/").status_code == 405


def test_on_every_address_it_answers_to_numbers_and_still_to_no_strangers_name():
    guard = Guard(None, TOKEN, 1, ["0.0.0.0"])
    assert [guard._is_ours(each) for each in ("192.0.2.1:1", "[2001:db8::1]:1", "other.example")] == [True, True, False]


@pytest.mark.parametrize("address", ["/", "/nowhere", "/static/site.js", "/period?download=days.csv"])
def test_every_answer_has_a_strict_policy(small, address):
    headers = small[0].get(address).headers
    policy = headers["content-security-policy"]
    assert policy.startswith("default-src 'none'; script-src 'self';") and "unsafe" not in policy
    assert (headers["x-content-type-options"], headers["referrer-policy"]) == ("nosniff", "no-referrer")


BAD = {
    "/period?month=May": "is not a month",
    "/period?month=2024-11&from=2024-11-01": "either a month",
    "/period?from=2024-11-02&to=2024-11-01": "must not end before it starts",
    "/period?from=1999-01-01&to=2199-01-01": "longer than three years",
    "/period?from=0001-01-01": "opened in 1999",
    "/period?from=2024-11-03T01:00": "happens twice",
    "/period?from=2024-11-01T01:30": "not the beginning of an hour",
    "/period?book=mine": "Choose from iso, own, all",
    "/period?as_of=M-2030-01": "No invoice M-2030-01",
    "/period?as_of=2024-11-30&version=1": "one of the two",
    "/period?version=-1": "whole number",
    "/period?reosurce=GEN": "takes no 'reosurce'",
    "/period?resource=GEN&resource=TOWN": "twice",
    "/period?resource=%00": "no name can be",
    "/period?days.sort=amount_usd;drop": "days.sort cannot be",
    "/period?days.page=99999999999999999999": "whole number",
    "/true-ups?since=2024-12-02&as_of=2024-11-30": "is later than",
    "/resource": "Say which resource",
    "/line?resource=GEN": "Say which hour",
}
ABSENT = {
    "/nowhere": "There is no such page",
    "/period/": "There is no such page",
    "/static/..%2f..%2fapp.py": "There is no such page",
    "/period?resource=GENN": "a line of the resource 'GENN'",
    "/true-ups?book=own&counterparty=BNAK": "a line of the counterparty 'BNAK'",
    "/margin?customer=NOBODY": "a line of the customer 'NOBODY'",
    "/period?download=../../format.json": "has no file",
    "/line?hour=2024-11-01T09:00&resource=GEN&charge=DA_SUPPLY": "has no such line",
    "/source?hour=2024-11-01T00:00&file=../../bill.csv": "from a file of that name",
    "/dispute?id=D-9": "There is no dispute",
    "/invoice?name=../000001": "No invoice",
    "/invoice?name=M-2024-11&customer=NOBODY": "bills nothing",
}


@pytest.mark.parametrize("address", BAD | ABSENT)
def test_a_bad_address_is_told_plainly(small, address):
    answer = small[0].get(address)
    assert answer.status_code == (400 if address in BAD else 404)
    assert (BAD | ABSENT)[address] in words(answer.text)


def test_a_port_in_use_and_a_weak_token_are_refused(small, tmp_path):
    assert "Cannot listen" in call(tmp_path, "serve", "--port", small[0].base_url.port, expect=2).stderr
    with pytest.raises(nysettle.Refusal, match="at least 16"):
        nysettle.open(tmp_path).serve(port=0, token="secret")


@pytest.mark.slow
def test_the_command_prints_its_address_first_and_leaves_nothing_behind(tmp_path):
    (scratch := tmp_path / "scratch").mkdir()
    words_, piped = command_line("serve", "--port", 0, "--home", tmp_path / "none"), subprocess.PIPE
    with subprocess.Popen(words_, env=environment(TMPDIR=scratch), stdout=piped, stderr=piped, text=True) as server:
        try:
            address = server.stdout.readline().strip()
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{32}", address)
            assert "nysettle init inbox" in get(signed_in(address), "/")
        finally:
            server.send_signal(signal.SIGTERM)
        said = server.communicate()
    assert (server.returncode, said[0]) == (0, "") and address[-32:] not in said[1]
    assert [path.name for path in tmp_path.rglob("*")] == ["scratch"]
