from datetime import date

import duckdb
import pytest

from assets.store.coding import define_coded
from assets.store.day_files import Part, append, file_of, keep_days_in, parts_of, seal, sealed_tables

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


def test_a_part_stores_only_its_own_columns_and_reads_back_with_all(tmp_path):
    connection = duckdb.connect()
    keep_days_in(connection, tmp_path)
    connection.execute("create table lines (operating_day date, kind varchar, amount decimal(38, 16), unused integer)")
    row = f"select 7 as amount, 'wind' as kind, date '{DAY}' as operating_day"
    append(connection, "lines", row, (DAY, DAY), Part("paid", ["amount", "operating_day"]))
    assert file_of(connection, "lines", DAY) is None
    append(connection, "lines", row, (DAY, DAY), Part("named", ["kind", "operating_day"]))
    append(connection, "lines", f"{row} where false", (DAY, DAY), Part("idle", ["operating_day"]))
    seal(connection, "lines")
    assert connection.sql("from lines order by all").fetchall() == [(DAY, "wind", None, None), (DAY, None, 7, None)]
    stored = {
        name: connection.sql(f"from '{path}'").columns for name, path in parts_of(connection, "lines", DAY).items()
    }
    assert stored == {"paid": ["amount", "operating_day"], "named": ["kind", "operating_day"]}


def test_a_number_that_would_become_a_float_is_refused(tmp_path):
    with pytest.raises(RuntimeError, match="type of amount in lines"):
        seal(filled(tmp_path, "hugeint"), "lines")


def test_rows_in_the_table_itself_are_not_dropped(tmp_path):
    connection = filled(tmp_path)
    connection.execute("insert into lines values ('2024-07-02', 'wind', 1)")
    with pytest.raises(RuntimeError, match="both"):
        seal(connection, "lines")


def test_a_coded_name_reads_back_as_the_same_text_and_an_unknown_one_is_not_lost(tmp_path):
    connection = filled(tmp_path)
    connection.execute("""
        create schema raw;
        create table raw.resources as
        from (values ('O''Hare 1', 'capped', 'solar'), ('o''hare 1', null, 'wind')) t (resource_id, customer_id, kind)
    """)
    define_coded(connection, ["capped"])
    coded = f"select 8 as amount, coded(resource_id) as kind, date '{DAY}' as operating_day from raw.resources"
    assert connection.sql(coded).types[1].id == "enum"
    append(connection, "lines", coded, (DAY, DAY))
    seal(connection, "lines")
    assert sorted(connection.sql("select kind from lines").fetchall()) == [("O'Hare 1",), ("o'hare 1",), ("wind",)]
    with pytest.raises(duckdb.ConversionException, match="uncapped"):
        connection.execute("select coded('uncapped')").fetchall()
