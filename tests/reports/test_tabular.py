import polars as pl

from assets.reports.tabular import write_csv
from assets.store.ledger.views import connect

ROWS = 600_000


def test_a_csv_that_takes_several_threads_keeps_its_order_and_guards_formulas(tmp_path):
    connection = connect()
    connection.execute("set threads = 4")
    query = f"select n, if(n = 7, '=1+1', 'UNIT') as resource_id from range({ROWS}) as numbers (n) order by n desc"
    write_csv(connection, query, tmp_path / "lines.csv")

    written = pl.read_csv(tmp_path / "lines.csv")
    assert written["n"].equals(pl.int_range(ROWS - 1, -1, -1, eager=True))
    assert written.filter(pl.col("resource_id") != "UNIT").rows() == [(7, "'=1+1")]
