from decimal import Decimal

import polars as pl
import pytest

from assets.reports.tabular import write_csv
from assets.store.ledger.views import connect
from orchestration.cli.console import print_table

ROWS = 600_000


def test_a_csv_that_takes_several_threads_keeps_its_order_and_guards_formulas(tmp_path):
    connection = connect()
    connection.execute("set threads = 4")
    query = f"select n, if(n = 7, '=1+1', 'UNIT') as resource_id from range({ROWS}) as numbers (n) order by n desc"
    write_csv(connection, query, tmp_path / "lines.csv")

    written = pl.read_csv(tmp_path / "lines.csv")
    assert written["n"].equals(pl.int_range(ROWS - 1, -1, -1, eager=True))
    assert written.filter(pl.col("resource_id") != "UNIT").rows() == [(7, "'=1+1")]


@pytest.mark.parametrize("width", [20, 40, 60, 70])
def test_a_narrow_terminal_cuts_no_digit(monkeypatch, capsys, width):
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("COLUMNS", str(width))
    amounts = [Decimal("1234567.89"), Decimal("-7654321.01"), Decimal("173.26")]
    print_table("Title", ("Resource", "Charge", "A", "B", "C"), [("A_VERY_LONG_NAME" * 2, "DA_SUPPLY", *amounts)])
    shown = capsys.readouterr().out
    assert all(f"{usd:,}" in shown for usd in amounts)
