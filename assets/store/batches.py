"""Work goes a batch of days at a time, so that memory does not grow with the length of a run."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from typing import TypeVar

from assets.common.sql import Connection, scalar

# Half as many again would save a thirtieth of a year's time, and take a whole bill to 2 GB.
ROWS_PER_BATCH = 500_000
# In a run whose days average this many input rows, each day is a batch.
ROWS_OF_A_LARGE_DAY = 100_000
BATCHES_AT_ONCE = 2
FEW_BATCHES = 5

Span = tuple[date, date]
Item = TypeVar("Item")
Result = TypeVar("Result")


def batches(connection: Connection, unbroken: bool = False) -> list[Span]:
    """The first and last day of each. Unless `unbroken`, not every day between them need be of this run."""
    return connection.execute(f"""
        select min(operating_day), max(operating_day)
        from (select *, operating_day - (row_number() over (order by operating_day))::integer as stretch from raw.days)
        group by batch {", stretch" if unbroken else ""}
        order by all
    """).fetchall()


def for_each_batch(
    connection: Connection, work: Callable[[Connection, Span], Result], unbroken: bool = False
) -> list[Result]:
    return side_by_side(connection, work, batches(connection, unbroken))


def side_by_side(
    connection: Connection, work: Callable[[Connection, Item], Result], items: Iterable[Item]
) -> list[Result]:
    """Each with its own temporary tables. One query alone leaves a core idle too often."""

    def with_own_cursor(item: Item) -> Result:
        with connection.cursor() as cursor:
            return work(cursor, item)

    pool = ThreadPoolExecutor(BATCHES_AT_ONCE)
    try:
        return list(pool.map(with_own_cursor, items))
    finally:
        pool.shutdown(cancel_futures=True)


def share_cores(connection: Connection) -> None:
    """A batch's own thread works on its query, so with two at a time DuckDB needs one thread fewer.

    Not where one of only a few batches is left to run alone. Changing it just for that one would cost more.
    """
    count = len(batches(connection))
    if count % BATCHES_AT_ONCE == 0 or count > FEW_BATCHES:
        threads = scalar(connection, "select current_setting('threads')")
        connection.execute(f"set threads = {max(threads - BATCHES_AT_ONCE + 1, 1)}")
