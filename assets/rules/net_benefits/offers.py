"""Step 1: the reference month's hourly supply curves, from NYISO's masked bid files."""

import csv
import re
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from datetime import date, datetime
from pathlib import Path

import duckdb
import pandera.polars as pa
import polars as pl

from assets.common.clock import EASTERN, MARKET_TIME_ZONE, days_between, eastern_text, hours_of, month_end
from assets.common.files import sha256_of
from assets.common.problems import Refusal
from assets.common.sql import Connection, column, literal, path_list
from assets.ingest.inbox import BID_FILE_STEM, Entry, correction_label
from assets.reading.limits import MAX_UNZIPPED_BYTES

PEAK_HOURS = range(13, 20)
POINTS = range(1, 13)
UNIT, STAMP, MARKET, DURATION = "Masked Gen ID", "Date Time", "Market", "Duration"
LIMIT, SELF_COMMITTED = "Upper Oper Limit", "Self Commit MW1"
MEGAWATTS, PRICES = [f"Dispatch MW{n}" for n in POINTS], [f"Dispatch $/MW{n}" for n in POINTS]
NUMBERS = [UNIT, DURATION, LIMIT, SELF_COMMITTED, *MEGAWATTS, *PRICES]
AGAIN = "Download it again, and do not save it from a spreadsheet."

OFFERS = pa.DataFrameSchema(
    {
        "operating_day": pa.Column(pl.Date),
        "hour_beginning": pa.Column(pl.Datetime("us", "UTC")),
        "masked_gen_id": pa.Column(pl.Int64),
        "mw": pa.Column(pl.Float64, pa.Check.ge(0)),
        # Null for self-committed MW, which take any price.
        "offer_usd_per_mwh": pa.Column(pl.Float64, nullable=True),
    },
    strict=True,
)


def read_offers(bid_files: list[Entry], month: date, scratch: Path) -> tuple[pl.DataFrame, dict[str, str]]:
    """Each step of each day-ahead offer in the month's peak hours, and the hash of each file read."""
    wanted = [entry for entry in bid_files if _may_hold(entry.name, month)]
    if not wanted:
        raise Refusal(
            f"The inbox has no offers for the reference month {month:%Y-%m}. "
            f"Add NYISO's {month:%Y%m%d}{BID_FILE_STEM}_csv.zip."
        )
    hashes = {}
    with duckdb.connect(config={"temp_directory": str(scratch)}) as connection:
        connection.execute("""
            set TimeZone = 'UTC'; set enable_progress_bar = false;
            create table bids (
                file varchar, line bigint, correction varchar, masked_gen_id bigint, hour_beginning timestamptz,
                limit_mw double, self_committed_mw double, megawatts double[], prices double[]
            )
        """)
        for entry in wanted:
            for name, path in _unzipped(entry, scratch / "offers.csv"):
                hashes[name] = sha256_of(path)
                _load(connection, name, path, month)
        _keep_one_bid_each(connection)
        _check_hours(connection, month, ", ".join(hashes))
        return OFFERS.validate(_steps(connection)), hashes


def peak_hours(month: date) -> list[datetime]:
    hours = [hour for day in days_between(month, month_end(month)) for hour in hours_of(day)]
    return [hour for hour in hours if hour.astimezone(EASTERN).hour in PEAK_HOURS]


def _may_hold(name: str, month: date) -> bool:
    named = re.search(rf"([0-9]{{6}})[0-9]{{2}}{BID_FILE_STEM}", name.lower())
    return named is None or named[1] == f"{month:%Y%m}"


def _unzipped(entry: Entry, copy: Path) -> Iterator[tuple[str, Path]]:
    if entry.location.suffix.lower() != ".zip":
        yield entry.path, entry.location
        return
    try:
        with zipfile.ZipFile(entry.location) as zipped:
            members = [name for name in zipped.namelist() if re.fullmatch(r"(.*/)?[^./][^/]*\.csv", name, re.I)]
            for member in [entry.member] if entry.member else members:
                if zipped.getinfo(member).file_size > MAX_UNZIPPED_BYTES:
                    raise Refusal(f"{entry.path} unzips to more than the limit of {MAX_UNZIPPED_BYTES:,} bytes.")
                with zipped.open(member) as packed, copy.open("wb") as unpacked:
                    shutil.copyfileobj(packed, unpacked)
                yield entry.path if entry.member else f"{entry.path}/{member}", copy
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        raise Refusal(f"{entry.path} is cut off or is no zip. Download it again.") from None


def _load(connection: Connection, name: str, path: Path, month: date) -> None:
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        header = [cell.strip() for cell in next(csv.reader([file.readline(10_000).replace("\0", "")]), [])]
    if absent := [wanted for wanted in (STAMP, MARKET, *NUMBERS) if wanted not in header]:
        raise Refusal(f"{name}, line 1: it has no column {absent[0]!r}, so it is not NYISO's bid file. {AGAIN}")
    text = {each: f"nullif(trim(cell_{header.index(each)}), '')" for each in (STAMP, MARKET, *NUMBERS)}
    number = {each: f"try_cast({text[each]} as decimal(18, 4))::double" for each in NUMBERS}
    faults = [
        (STAMP, "stamp is null or stamp <> date_trunc('hour', stamp)"),
        (DURATION, f"{number[DURATION]} is distinct from 1"),
        *((each, f"{number[each]} is null") for each in (UNIT, LIMIT)),
        *((each, f"{text[each]} is not null and {number[each]} is null") for each in NUMBERS[3:]),
        *((p, f"({text[mw]} is null) <> ({text[p]} is null)") for mw, p in zip(MEGAWATTS, PRICES, strict=True)),
        *(
            (later, f"{text[later]} is not null and coalesce({number[later]} < {number[earlier]}, true)")
            for earlier, later in zip(MEGAWATTS, MEGAWATTS[1:], strict=False)
        ),
    ]
    try:
        connection.execute(f"""
            create or replace table one_file as
            with lines as (
                select row_number() over () + 1 as line, *
                from read_csv(
                    {path_list([path])}, auto_detect = false, header = true, delim = ',', hive_partitioning = false,
                    columns = { ({f"cell_{index}": "varchar" for index in range(len(header))}) }
                )
            ),
            stamped as (
                -- The stamps are in UTC: a winter month's first is at 05:00.
                select *, try_strptime({text[STAMP]}, '%d%b%Y:%H:%M:%S')::timestamptz as stamp,
                    timezone('{MARKET_TIME_ZONE}', stamp) as clock
                from lines where {text[MARKET]} = 'DAM'
            )
            select
                line, {number[UNIT]}, stamp, {number[LIMIT]}, coalesce({number[SELF_COMMITTED]}, 0),
                [{", ".join(number[each] for each in MEGAWATTS)}], [{", ".join(number[each] for each in PRICES)}],
                case {" ".join(f"when {test} then {literal(each)}" for each, test in faults)} end as fault
            from stamped
            where stamp is null or (date_trunc('month', clock) = '{month}' and hour(clock) in {tuple(PEAK_HOURS)})
        """)
    except duckdb.InvalidInputException as error:
        line = re.search(r"Line: ([0-9]+)", str(error))
        raise Refusal(f"{name}{f', line {line[1]}' if line else ''}: it is cut off or damaged. {AGAIN}") from None
    for line, fault in connection.execute(
        "select line, fault from one_file where fault is not null limit 1"
    ).fetchall():
        raise Refusal(f"{name}, line {line}, column {fault}: this is not as NYISO writes it. {AGAIN}")
    connection.execute(f"""
        insert into bids
        select {literal(name)}, line, {literal(correction_label(name))}, * exclude (line, fault) from one_file
    """)


def _keep_one_bid_each(connection: Connection) -> None:
    """As everywhere in the inbox: equal rows count once, the last correction wins, and others must agree."""
    connection.execute("""
        create table winners as
        select masked_gen_id, hour_beginning, limit_mw, self_committed_mw, megawatts, prices,
            min(file || ' line ' || line) as place
        from (
            from bids
            qualify correction is not distinct from max(correction) over (partition by masked_gen_id, hour_beginning)
        )
        group by all
    """)
    rivals = "select min(place), max(place) from winners group by masked_gen_id, hour_beginning having count(*) > 1"
    for first, second in connection.execute(f"{rivals} order by all limit 1").fetchall():
        raise Refusal(f"{second} disagrees with {first}. Remove one, or move the right one under corrections/<label>/.")


def _check_hours(connection: Connection, month: date, names: str) -> None:
    offered = set(column(connection, "select distinct hour_beginning from winners"))
    if absent := [hour for hour in peak_hours(month) if hour not in offered]:
        raise Refusal(
            f"{names or 'The bid file'} has no day-ahead offers for {len(absent)} of the peak hours of {month:%Y-%m}, "
            f"the first beginning {eastern_text(absent[0])}. Add the whole month."
        )


def _steps(connection: Connection) -> pl.DataFrame:
    """A point offers the MW since the one before at its price, up to the unit's limit. Pumping is no supply."""
    return connection.sql(f"""
        with steps as (
            select
                hour_beginning, masked_gen_id, prices[n] as offer_usd_per_mwh,
                least(megawatts[n], limit_mw) - greatest(if(n = 1, 0, megawatts[n - 1]), self_committed_mw, 0) as mw
            from winners, range(1, {len(POINTS) + 1}) as points (n)
            where megawatts[n] is not null
            union all
            select hour_beginning, masked_gen_id, null, least(self_committed_mw, limit_mw) from winners
        )
        select timezone('{MARKET_TIME_ZONE}', hour_beginning)::date as operating_day,
            hour_beginning, masked_gen_id, greatest(mw, 0) as mw, offer_usd_per_mwh
        from steps order by all
    """).pl()
