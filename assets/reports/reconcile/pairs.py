"""Lining up the statement's amounts with ours, at whatever detail the statement has."""

from assets.common.sql import Connection, column, insert_rows, literal, records, scalar
from assets.reports.reconcile.mapping import Mapping
from assets.reports.reconcile.scope import set_aside
from assets.reports.wording import counted
from assets.store.ledger.disputes.lines import rounding_usd
from assets.store.ledger.versions import Version
from assets.store.ledger.views import rows_of

KEY = "operating_day, period, party, resource_id, compared_as"
CUSTOMERS_LINE = "period, party, compared_as"
# What the amounts of a true-up are: differences, or the new amounts of the lines that changed.
CHANGES, NEW = AMOUNTS = ("changes", "new")


def gather_lines(
    connection: Connection,
    mapping: Mapping,
    is_hourly: bool,
    customers: list[str] | None,
    older: list[Version],
    earlier: list[Version] | None,
) -> list[str]:
    """Makes `theirs`, `our_lines` and `older_lines`; and `earlier_lines`, from the versions that changes start from."""
    connection.execute("create table groups (charge_code varchar, grouped_as varchar)")
    insert_rows(connection, "groups", [(code, mapping.compared_as(code)) for code in mapping.groups])
    has_customers = scalar(connection, "select bool_or(party <> '') from statement_rows")
    warnings, is_total = _find_totals(connection)

    def keyed(lines: str | None) -> str:
        return f"""
            select
                * exclude (grouped_as) replace (if({is_total}, '', resource_id) as resource_id),
                resource_id as billed_resource
            from (
                select
                    *,
                    coalesce(grouped_as, charge_code) as compared_as,
                    {"hour_beginning" if is_hourly else "operating_day::timestamptz"} as period,
                    {"customer_id" if has_customers else "''"} as party
                from (select * rename (operating_day as billed_day) from ({lines or "from lines_by_hour limit 0"}))
                inner join periods using (billed_day)
                left join groups using (charge_code)
                where {f"customer_id in ({', '.join(map(literal, customers))})" if customers else "true"}
            ) as line
        """

    connection.execute(f"""
        create table our_lines as {keyed("from marked_lines")};

        create view older_lines as {keyed(rows_of(older, "lines_by_hour"))};

        create view earlier_lines as {keyed(rows_of(earlier or [], "lines_by_hour"))};

        create table theirs as
        select
            {KEY},
            divide_to_cents(sum(amount_usd * sign), 1) as iso_usd,
            -- Billing codes that split one charge may each repeat its quantity, so theirs cannot be added up.
            if(min(billing_code) = max(billing_code) and count(quantity_mwh) = count(*), sum(quantity_mwh), null)
                as iso_mwh,
            if(count(*) = 1, min(price_usd_per_mwh), null) as iso_usd_per_mwh,
            bool_and(is_known) as is_known,
            count(*) > count(distinct (billing_code, part)) as is_repeated,
            min(place) as place,
            list_sort(list(distinct line)) as lines
        from statement_rows
        group by all
    """)
    if is_total != "false" and not has_customers:
        added = column(connection, "select distinct customer_id from our_lines where resource_id = '' order by 1")
        if len(added) > 1:
            warnings.append(
                f"The statement names no customer, so its totals are held against all of {', '.join(added)}."
            )
    return warnings + _repeats(connection)


def _find_totals(connection: Connection) -> tuple[list[str], str]:
    """Gives the condition under which a `line` of ours counts towards a total for all its customer's resources."""
    if not scalar(connection, "select bool_or(resource_id = '') from statement_rows"):
        return [], "false"
    connection.execute(f"""
        create table totals as
        select {CUSTOMERS_LINE}, sum(amount_usd * sign) filter (resource_id = '')
            = sum(amount_usd * sign) filter (resource_id <> '') as is_subtotal
        from statement_rows group by all having bool_or(resource_id = '')
    """)
    is_subtotal = f"resource_id = '' and ({CUSTOMERS_LINE}) in (select {CUSTOMERS_LINE} from totals where is_subtotal)"
    warnings = set_aside(connection, is_subtotal, "with no resource, that add up those with one", "billing_code")
    connection.execute("delete from totals where is_subtotal")
    # Any other such row is the rest of a total, or an adjustment to it. Which resources it is for, it does not say.
    connection.execute(f"""
        update statement_rows set part = concat(resource_id, ' ', part), resource_id = ''
        where ({CUSTOMERS_LINE}) in (select {CUSTOMERS_LINE} from totals)
    """)
    if scalar(connection, "select bool_and(resource_id = '') from statement_rows"):
        return warnings, "true"
    return (
        warnings,
        f"""
        ({CUSTOMERS_LINE}) in (select {CUSTOMERS_LINE} from totals) or (party, compared_as) in (
            select party, compared_as from statement_rows group by all having bool_and(resource_id = '')
        )
        """,
    )


def judge_amounts(connection: Connection) -> tuple[str, list[str]]:
    """A true-up's amounts are changes, unless more of them are exactly our new amounts than our changes."""
    [(as_changes, as_new)] = connection.execute(f"""
        select count(*) filter (iso_usd = now_usd - then_usd), count(*) filter (iso_usd = now_usd)
        from theirs
        inner join (select {KEY}, sum(amount_usd) as then_usd from earlier_lines group by all) using ({KEY})
        inner join (select {KEY}, sum(amount_usd) as now_usd from our_lines group by all) using ({KEY})
        where then_usd <> 0
    """).fetchall()
    if as_new <= as_changes:
        return CHANGES, []
    return NEW, [
        f"The statement is read as giving each changed line's new amount: {as_new:,} of its amounts are ours now, and "
        f"{as_changes:,} our changes. Say which with --amounts new or --amounts changes."
    ]


def pair_up(connection: Connection, amounts: str | None) -> None:
    """Makes `pairs`. Where one `is_change`, both its amounts are changes, and a line that is not listed has none."""
    is_change = {None: "false", CHANGES: "true", NEW: f"({KEY}) not in (select {KEY} from theirs)"}[amounts]
    connection.execute(f"""
        create table ours as
        select
            {KEY},
            sum(amount_usd * sign) as our_usd,
            if(min(charge_code) = max(charge_code), sum(quantity_mwh * sign), null) as our_mwh,
            string_agg(distinct customer_id, ' + ' order by customer_id) as our_customer,
            min(customer_id) <> max(customer_id) as is_of_several,
            bool_or(is_estimate and sign = 1) as is_estimate,
            bool_or(is_assumption) as is_assumption,
            max(version) as version,
            count(*) filter (amount_usd <> 0) as our_lines
        from (
            select *, 1 as sign from our_lines
            union all by name
            select *, -1 as sign from earlier_lines where {is_change}
        )
        group by all;

        create table pairs as
        select
            *,
            (coalesce(iso_usd, 0) - coalesce(our_usd, 0))::decimal(18, 2) as difference_usd,
            {rounding_usd("our_lines")} as rounding_usd,
            -- Equal hours all round the same way.
            greatest(rounding_usd, our_lines * 0.01) as slack_usd,
            {is_change} as is_change,
            false as is_refund
        from theirs full join ours using ({KEY})
        inner join (select distinct operating_day, last_day from periods) using (operating_day)
    """)


def _repeats(connection: Connection) -> list[str]:
    repeats = records(connection, "select place, lines from theirs where is_repeated order by all")
    if not repeats:
        return []
    first = f"{repeats[0]['place']}, lines {', '.join(map(str, repeats[0]['lines'][:5]))}"
    return [f"The statement gives {counted(len(repeats), 'line')} in several rows, which are added up. First: {first}."]
