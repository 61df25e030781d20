"""The likely cause of each difference. It is a lead for the analyst, drawn only from what both sides show."""

from decimal import Decimal

from assets.common.sql import Connection, column, literal, text_list
from assets.reports.reconcile.issues import find_issues
from assets.reports.reconcile.pools import POOL_CAUSES, find_pool_clues
from assets.store.ledger.catalogue import catalogue
from assets.store.ledger.versions import ISO, Version
from assets.store.ledger.views import rows_of

# A line's own cause is the first that holds: its name, its condition and its sentence, the last two in SQL. One line
# cannot show rounding or a shifted hour, which any error may look like by chance, so only an issue gives those.
CAUSES = (
    ("unknown code", "not is_known", "'Neither our charge codes nor the mapping has this billing code.'"),
    (
        "duplicate rows",
        "is_repeated",
        "format('The statement has it more than once, on lines {}.', array_to_string(lines[:12], ', '))",
    ),
    (
        "older version",
        "iso_usd is not null and older_version is not null",
        "format('The statement has the amount of our version {}. It may lack a later correction.', older_version)",
    ),
    (
        "missing from statement",
        "iso_usd is null",
        "if(is_change, 'This line of ours changed, and the statement has no change.', "
        "'We have this line and the statement does not.')",
    ),
    (
        "other customer",
        "our_usd is null and other_customer is not null",
        "format('We bill this line to {}.', other_customer)",
    ),
    (
        "missing from ours",
        "our_usd is null",
        "if(owner is null and resource_id <> '', 'We have no line of this resource on these days. Check its name.', "
        "'The statement has this line and we do not.')",
    ),
    ("sign", "iso_usd = -our_usd", "'The same amount with the other sign. If all are so, set sign -1 in a mapping.'"),
    ("rounding", "false", "if(abs(difference_usd) = 0.01, 'One cent apart.', 'A few cents apart.')"),
    (
        "shifted hour",
        "false",
        "'The statement has our amount of the hour before or after. Check whether its hours begin or end.'",
    ),
    *POOL_CAUSES,
    ("quantity and price", "quantity_differs and price_differs", "quantities || ' ' || prices"),
    ("quantity", "quantity_differs", "quantities"),
    ("price", "price_differs", "prices"),
    (
        "calculation",
        "not quantity_differs and not price_differs",
        "'Quantity and price agree with ours, but the amount does not.'",
    ),
    (
        "price",
        "not quantity_differs and our_usd_per_mwh is not null",
        "format('The quantity agrees, so the statement implies {} $/MWh against our {}.', "
        "divide_to_4_places(iso_usd * 1000000, (our_mwh * 1000000)::bigint), our_usd_per_mwh)",
    ),
    ("quantity", "not price_differs", "'The price agrees, which leaves the quantity.'"),
    ("estimate", "is_estimate", "'Our line is an estimate, made without the meter.'"),
    ("amount", "true", "'There is no quantity or price on both sides to tell why.'"),
)


def find_causes(
    connection: Connection, versions: list[Version], is_hourly: bool, tolerance_usd: Decimal, customer: str | None
) -> None:
    """Makes the tables `differences` and `issues` from `pairs`. A line's cause is that of its issue."""
    query = "select *, row_number() over (order by party, resource_id, compared_as, period) - 1 as id from pairs"
    connection.execute(
        f"create table apart as {query} where abs(difference_usd) > ? and not is_refund", [tolerance_usd]
    )
    _average_prices(connection, versions)
    find_pool_clues(connection)
    known = catalogue(versions, ISO)
    assumed = text_list(code for code, charge in known.items() if charge.is_assumption)
    period = "hour_beginning" if is_hourly else "operating_day::timestamptz"
    connection.execute(f"""
        create table clued as
        with older as (
            select operating_day, period, party, resource_id, compared_as, iso_usd, max(version) as older_version
            from (
                select operating_day, period, party, resource_id, compared_as, version, sum(amount_usd) as iso_usd
                from older_lines semi join apart using (operating_day, resource_id)
                group by all
            )
            group by all
        ),

        billed as (
            select {period} as period, resource_id, charge_code as compared_as, min(customer_id) as other_customer
            from lines_by_hour semi join apart using (operating_day, resource_id)
            group by all
        ),

        owners as (
            select resource_id, if(min(customer_id) = max(customer_id), min(customer_id), '') as owner
            from lines_by_hour
            group by all
        ),

        -- A number that the statement rounds is the same if ours rounds to it.
        precision as (
            select {_half_unit("quantity_mwh", 6)} as mwh_slack, {_half_unit("price_usd_per_mwh", 4)} as price_slack
            from statement_rows
        ),

        clues as (
            select
                *,
                divide_to_4_places(our_usd * 1000000, nullif((our_mwh * 1000000)::bigint, 0)) as our_usd_per_mwh,
                abs(abs(iso_mwh) - abs(our_mwh)) > mwh_slack as quantity_differs,
                least(
                    abs(iso_usd_per_mwh - our_usd_per_mwh),
                    abs(iso_usd_per_mwh - by_time_usd_per_mwh),
                    abs(iso_usd_per_mwh - by_quantity_usd_per_mwh)
                ) > price_slack as price_differs,
                format('The statement has {{}} MWh and we have {{}}.', {_short("abs(iso_mwh)")},
                    {_short("abs(our_mwh)")}) as quantities,
                format('The statement has {{}} $/MWh and we have {{}}.', {_short("iso_usd_per_mwh")},
                    {_short("coalesce(by_quantity_usd_per_mwh, our_usd_per_mwh, by_time_usd_per_mwh)")}) as prices
            from apart
            left join older using (operating_day, period, party, resource_id, compared_as, iso_usd)
            left join billed using (period, resource_id, compared_as)
            left join owners using (resource_id)
            left join average_prices using (period, party, resource_id, compared_as)
            left join pool_clues using (period, party, resource_id, compared_as)
            cross join precision
        )

        select
            operating_day,
            {"period" if is_hourly else "null::timestamptz"} as hour_beginning,
            coalesce(nullif(party, ''), our_customer, {literal(customer)}, nullif(owner, '')) as customer_id,
            nullif(resource_id, '') as resource_id,
            compared_as as charge_code,
            difference_usd,
            case {" ".join(f"when {condition} then '{name}'" for name, condition, _ in CAUSES)} end as cause,
            iso_usd,
            our_usd::decimal(18, 2) as our_usd,
            case {" ".join(f"when {condition} then {text}" for _, condition, text in CAUSES)} end as detail,
            iso_mwh::decimal(18, 6) as iso_mwh,
            our_mwh::decimal(18, 6) as our_mwh,
            iso_usd_per_mwh::decimal(18, 4) as iso_usd_per_mwh,
            coalesce(by_quantity_usd_per_mwh, our_usd_per_mwh) as our_usd_per_mwh,
            version,
            coalesce(is_estimate, false) as is_estimate,
            coalesce(is_assumption, list_has_any(string_split(compared_as, '+'), {assumed}))
                as is_assumption,
            place || ', line ' || array_to_string(lines[:12], ', ') as statement_row,
            row_number() over (order by abs(difference_usd) desc, period, resource_id, compared_as, party) as item,
            period,
            party,
            last_day,
            id,
            slack_usd,
            quantity_differs,
            by_time_usd_per_mwh
        from clues
    """)
    find_issues(connection, is_hourly, known)
    told = " ".join(f"when '{name}' then {text}" for name, condition, text in CAUSES if condition == "false")
    connection.execute(f"""
        create table differences as
        select
            clued.* exclude (slack_usd, quantity_differs, by_time_usd_per_mwh) replace (
                grouped.cause as cause,
                case grouped.cause
                    when clued.cause then clued.detail
                    {told}
                    else if(clued.cause = 'amount', grouped.detail, grouped.detail || ' ' || clued.detail)
                end as detail
            ),
            issue
        from clued
        inner join issue_lines using (id)
        inner join (select issue, cause, detail from issues) as grouped using (issue)
    """)


def _half_unit(name: str, most_places: int) -> str:
    """Half of the last decimal that a column shows. Round numbers do not make it coarser than two decimals."""
    cases = [
        f"when bool_and({name} = round({name}, {places})) then {Decimal(5).scaleb(-places - 1):f}"
        for places in range(2, most_places)
    ]
    return f"case {' '.join(cases)} else {Decimal(1).scaleb(-most_places):f} end"


def _short(number: str) -> str:
    return f"rtrim(rtrim(({number})::varchar, '0'), '.')"


def _average_prices(connection: Connection, versions: list[Version]) -> None:
    """A statement's price for an hour may be weighted by time or by quantity. Either counts as agreeing.

    Where it gives no quantity, the price tells whether several charges of one resource are out by the same MWh.
    """
    connection.execute("""
        create table priced as
        select
            billed_day, hour_beginning, customer_id, billed_resource, charge_code,
            period, party, resource_id, compared_as
        from our_lines semi join (
            from apart
            qualify iso_usd_per_mwh is not null
                or (iso_mwh is null and count(*) over (partition by period, party, resource_id) > 1)
        ) using (period, party, resource_id, compared_as)
    """)
    days = set(column(connection, "select distinct billed_day from priced"))
    # With no such difference, one day's file gives the table its columns.
    intervals = rows_of([version for version in versions if version.day in days] or versions[:1], "rule_lines")
    connection.execute(f"""
        create table average_prices as
        select
            period, party, resource_id, compared_as,
            divide_to_4_places(sum(price_usd_per_mwh * seconds), nullif(sum(seconds), 0)) as by_time_usd_per_mwh,
            divide_to_4_places(
                sum(price_usd_per_mwh::decimal(38, 6) * (quantity_mw * 10000)::bigint * seconds),
                nullif(sum((quantity_mw * 10000)::bigint * seconds), 0)
            ) as by_quantity_usd_per_mwh
        from (
            select
                hour_beginning, customer_id, resource_id as billed_resource, charge_code, price_usd_per_mwh,
                quantity_mw, seconds
            from ({intervals})
        )
        inner join priced using (hour_beginning, customer_id, billed_resource, charge_code)
        where price_usd_per_mwh is not null and {bool(days)}
        group by all
    """)
