"""Running the checks, and reading back what they and the ingest found."""

from collections import defaultdict
from datetime import date

from assets.common.clock import days_text
from assets.common.problems import Problem
from assets.common.sql import Connection, column, literal, records
from assets.pipeline.transform.selection import checks
from assets.store.batches import batches, side_by_side
from assets.tariff.charges import charges

# The rest of a check's findings on a day are counted, not listed.
MOST_PER_CHECK_AND_DAY = 25
# A check holds less than a model does, but over a whole run its memory would grow with the days.
BATCHES_PER_CHECK = 4

SOUND_DAYS = """(
    select operating_day from raw.days as days
    anti join (select operating_day as bad_day from raw.problems where severity = 'error')
        on bad_day between days.needs_from and days.operating_day
    where is_due
)"""


# A file that gave no rows leaves gaps, which every check would report again. Each keeps one finding, as an example.
# Advice to add or estimate rows would mislead there. A gap in a file whose own rows were refused is not told at all.
RANKED_PROBLEMS = """
    with faulty as (
        select operating_day, file, file not in (select path from raw.files) as is_unread from raw.problems
        where check_name = 'files_are_readable' and severity = 'error'
    ),

    by_day as (
        select
            operating_day,
            list(file) as faulty_files,
            string_agg(distinct file, ', ' order by file) filter (is_unread) as unread
        from faulty group by operating_day
    )

    select
        * exclude (faulty_files, unread),
        check_name = 'resources_have_data' and coalesce(list_contains(faulty_files, file), false) as is_explained,
        if(is_explained, file, unread) as unread_files,
        unread_files is not null and check_name not in ('files_are_readable', 'rows_agree') and (
            is_explained
            or row_number() over (
                partition by unread_files, check_name, severity order by operating_day, file, line, message
            ) > 1
        ) as may_follow
    from (select distinct * from raw.problems)
    left join by_day using (operating_day)
"""
TOLD_MESSAGE = """if(
    check_name = 'resources_have_data' and unread_files is not null,
    regexp_replace(message, ' Add the rows[^.]*[.]$', '') || ' First mend ' || unread_files || ', which may have them.',
    message
)"""


def run_checks(connection: Connection, names: list[str], only_sound_days: bool) -> None:
    """Later checks skip the days already refused, whose gaps they would only report again."""
    unsound = "select distinct operating_day from raw.problems where severity = 'error'"
    skipped = column(
        connection, unsound if only_sound_days else "select operating_day from raw.days where not is_settled"
    )
    days = f"not list_contains({list(map(str, skipped))}::date[], operating_day)" if skipped else "true"
    spans = batches(connection)
    groups = [spans[start : start + BATCHES_PER_CHECK] for start in range(0, len(spans), BATCHES_PER_CHECK)]

    def parts_of_run(name: str) -> list[str]:
        if len(groups) < 2 or checks()[name].config.meta.get("takes_whole_run"):
            return ["true"]
        return [f"operating_day between '{group[0][0]}' and '{group[-1][1]}'" for group in groups]

    def run_check(cursor: Connection, task: tuple[str, str]) -> None:
        name, part = task
        cursor.execute(f"""
            insert into raw.problems
            select
                operating_day, severity, {literal(name)}, source_file(source), source_line(source), column_name,
                coalesce(message, 'fails the check {name}.')
            from (
                select null::bigint as source, null::varchar as column_name where false
                union all by name
                select * from checks.{name} where {days} and {part}
            )
        """)

    side_by_side(connection, run_check, [(name, part) for name in names for part in parts_of_run(name)])


def check_charge_codes(connection: Connection, has_added_codes: bool = False) -> None:
    not_added = "anti join marts.added_codes using (operating_day, charge_code)" * has_added_codes
    connection.execute(f"""
        insert into raw.problems (operating_day, severity, check_name, message)
        select distinct
            operating_day, 'error', 'charges_are_known', charge_code || ' has no row in the charge_codes seed.'
        from marts.lines_by_hour {not_added} where charge_code not in {list(charges())}
    """)


def sound_days(connection: Connection) -> list[date]:
    """The days to publish: due, and with no error on them or on a day that they rest on."""
    return column(connection, f"{SOUND_DAYS} order by operating_day")


def problems_by_day(connection: Connection) -> dict[date, list[Problem]]:
    rows = records(
        connection,
        f"""
        with ranked as ({RANKED_PROBLEMS}),

        told as (
            select * exclude (is_explained, unread_files, may_follow) replace ({TOLD_MESSAGE} as message)
            from ranked where not may_follow
            union all by name
            select distinct
                operating_day, 'error' as severity, 'left_out' as check_name,
                'Further findings are left out, since they may only follow from ' || unread_files
                || '. Mend that first.' as message
            from ranked where may_follow
        )

        select days.operating_day as due_day, found.*
        from (
            select
                *,
                row_number() over (same_check order by file, line, message) as position,
                count(*) over same_check as findings
            from told
            window same_check as (partition by operating_day, check_name, severity)
        ) as found
        join raw.days as days on found.operating_day between days.needs_from and days.operating_day
        where is_due and (position <= {MOST_PER_CHECK_AND_DAY + 1} or check_name = 'files_are_readable')
            and (severity = 'error' or found.operating_day = days.operating_day)
        order by due_day, found.operating_day, severity, check_name <> 'files_are_readable',
            check_name = 'left_out', check_name, position
        """,
    )
    found: dict[date, list[Problem]] = defaultdict(list)
    spoilt_by: dict[date, set[date]] = defaultdict(set)
    for row in rows:
        problem = Problem(row["message"], row["file"], row["line"], row["column_name"], (), row["severity"])
        if row["position"] > MOST_PER_CHECK_AND_DAY and row["check_name"] != "files_are_readable":
            further = row["findings"] - MOST_PER_CHECK_AND_DAY
            more = f"{further} more on {row['operating_day']} from the check {row['check_name']}."
            problem = Problem(more, severity=row["severity"]) if further > 1 else problem
        if row["operating_day"] != row["due_day"]:
            spoilt_by[row["due_day"]].add(row["operating_day"])
        found[row["due_day"]].append(problem)
    for day, earlier in spoilt_by.items():
        listed = days_text(earlier)
        found[day].append(Problem(f"Monthly charges on {day} need every day of the month. Mend {listed} first."))
    return found
