from datetime import date

import duckdb
import pytest

from assets.store.day_files import append, file_of, keep_days_in, seal, sealed_tables, start_afresh

DAY = date(2024, 7, 1)


def filled(folder, kind="decimal(38, 16)"):
    connection = duckdb.connect()
    keep_days_in(connection, folder)
    connection.execute(f"create table lines (operating_day date, kind varchar, amount {kind})")
    append(connection, "lines", f"select 7 as amount, 'wind' as kind, date '{DAY}' as operating_day", (DAY, DAY))
    return connection


@pytest.mark.parametrize(("name", "sealed"), [("home", ["lines"]), ("kind=solar", [])])
def test_a_folders_name_never_becomes_a_value(tmp_path, name, sealed):
    connection = filled(tmp_path / name)
    seal(connection, "lines")
    assert connection.sql("from lines").fetchall() == [(DAY, "wind", 7)]
    assert sealed_tables(connection) == sealed


def test_a_day_in_two_files_is_not_published_as_one_of_them(tmp_path):
    connection = filled(tmp_path)
    assert file_of(connection, "lines", DAY)
    append(connection, "lines", f"select 8 as amount, 'solar' as kind, date '{DAY}' as operating_day", (DAY, DAY))
    assert file_of(connection, "lines", DAY) is None


def test_a_table_that_is_filled_again_keeps_none_of_its_old_rows(tmp_path):
    connection = duckdb.connect()
    keep_days_in(connection, tmp_path)
    for amount in (7, 8):
        row = f"select date '{DAY}' as operating_day, {amount} as amount"
        start_afresh(connection, "main.lines", row)
        append(connection, "main.lines", row, (DAY, DAY))
        seal(connection, "main.lines")
        assert connection.sql("from lines").fetchall() == [(DAY, amount)]


def test_a_number_that_would_become_a_float_is_refused(tmp_path):
    with pytest.raises(RuntimeError, match="type of amount in lines"):
        seal(filled(tmp_path, "hugeint"), "lines")


def test_rows_in_the_table_itself_are_not_dropped(tmp_path):
    connection = filled(tmp_path)
    connection.execute("insert into lines values ('2024-07-02', 'wind', 1)")
    with pytest.raises(RuntimeError, match="both"):
        seal(connection, "lines")
