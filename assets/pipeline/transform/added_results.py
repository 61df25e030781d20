"""Holding what a user's rules and checks have built to the shape that the lines' readers count on."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

from assets.common.extension_folder import NAME, NAME_RULE
from assets.common.extensions import per_extensions, users_models
from assets.common.problems import Refusal, refusal_at
from assets.common.sql import Connection, literal, scalar
from assets.pipeline.transform.extending import naming_faults_of
from assets.pipeline.transform.selection import checks, rules
from assets.pipeline.transform.sources import source_tables, types_of
from assets.rules import python_rules
from assets.rules.shape import SCHEMAS
from assets.tariff.added_charges import PLACEHOLDER, declared_at
from assets.tariff.glossary import described

WHOLE, DECIMAL, TEXT, MOMENT = "a whole number", "a decimal", "varchar", "timestamptz"
NUMBER = (DECIMAL, WHOLE)
NEEDED = {
    "operating_day": ("date",),
    **dict.fromkeys(("hour_beginning", "interval_start", "interval_end"), (MOMENT,)),
    **dict.fromkeys(("seconds", "divisor"), (WHOLE,)),
    **dict.fromkeys(("customer_id", "resource_id", "charge_code", "branch"), (TEXT,)),
    "exact_amount": NUMBER,
}
OPTIONAL = {
    **dict.fromkeys(("quantity_mw", "price_usd_per_mwh", "exact_losses", "exact_congestion"), NUMBER),
    "is_estimate": ("boolean",),
    "counterparty": (TEXT,),
}
OF_A_CHECK = {"operating_day": ("date",), "severity": (TEXT,), "message": (TEXT,)}
# What the ledger's readers put beside a rule's columns.
OURS = (
    *("book", "version", "filename", "rulebook", "amount_usd", "losses_usd", "congestion_usd", "interval_mwh"),
    *("mw_seconds", "mw_seconds_so_far", "amount_so_far", "losses_so_far", "congestion_so_far"),
)
# Two rows of a rule that agree in these are one row that a join has doubled. A rule that means it gives each a `part`.
ROW_KEY = ("customer_id", "resource_id", "charge_code", "counterparty", "interval_start", "interval_end", "part")
MOST_DIGITS = 38
DIGITS = {"tinyint": 3, "smallint": 5, "integer": 10, "bigint": 19}
DIGITS |= {"utinyint": 3, "usmallint": 5, "uinteger": 10, "ubigint": 20}


def refuse_unsound_columns(connection: Connection) -> None:
    """Of whichever are built so far. Our models that read them would fail in their own names, or not at all."""
    tables = _built(connection)
    types = {name: types_of(connection, table) for name, table in tables.items()}
    for name, own in types.items():
        extension, path = users_models()[name]
        others = {str(users_models()[each][1]): types[each] for each in types if each not in (name, *checks())}
        found = _lacks(own, OF_A_CHECK) if name in checks() else _faults(own, tables[name], others)
        for column, fault in found:
            raise extension.refusal(path, fault, column)
    for charge, (file, line) in declared_at().items():
        for column in PLACEHOLDER.findall(charge.formula) if charge.rule in types else ():
            if column not in types[charge.rule]:
                raise refusal_at(file, line, f"the formula names {{{column}}}, which {charge.rule} does not give.")


def check_rows(connection: Connection, names: Collection[str]) -> None:
    """A row that would be dropped unseen stops the run. One that is billed wrongly refuses its day."""
    for name, table in _built(connection).items():
        if name not in names:
            continue
        with naming_faults_of(name):
            odd = "coalesce(severity::varchar, '') not in ('error', 'warning')" if name in checks() else "false"
            if scalar(connection, f"select exists (from {table} where operating_day is null or {odd})"):
                lack = ", or whose severity is not 'error' or 'warning'" * (name in checks())
                raise Refusal(f"gave a row that has no operating_day{lack}.")
            if name not in checks():
                _check_lines(connection, name, table)


def _check_lines(connection: Connection, name: str, table: str) -> None:
    key = ", ".join(column for column in ROW_KEY if column in types_of(connection, table))
    connection.execute(f"""
        insert into raw.problems (operating_day, severity, check_name, file, message)
        select operating_day, 'error', 'added_lines_are_sound', {literal(str(users_models()[name][1]))}, min(fault)
        from (
            select
                operating_day,
                case
                    when count(*) > 1 then format(
                        'gave {{}} rows for {{}}, {{}} from {{}}. If no join has doubled them, tell them apart '
                        || 'with a column named part.',
                        count(*), resource_id, charge_code, eastern(interval_start)
                    )
                    when not coalesce(interval_start < interval_end and min(seconds) > 0 and count(branch) = 1, false)
                        then 'gave a row with no branch or seconds, or whose interval does not end after it starts.'
                end as fault
            from {table} group by operating_day, {key}
        )
        where fault is not null group by operating_day
    """)


def _built(connection: Connection) -> dict[str, str]:
    """The user's rules and checks that the warehouse has, each with its table."""
    query = "select table_name, table_schema from information_schema.tables order by all"
    found = connection.execute(query).fetchall() if users_models() else []
    schemas = (*SCHEMAS.values(), "checks")
    return {name: f"{schema}.{name}" for name, schema in found if name in users_models() and schema in schemas}


def _faults(own: dict[str, str], table: str, others: dict[str, dict[str, str]]) -> Iterator[tuple[str, str]]:
    for column, kind in own.items():
        if not NAME.fullmatch(column):
            yield column, f"gives a column called {column!r}. Name it with `as`. {NAME_RULE}"
        if kind in ("double", "float"):
            yield column, f"gives {column} as a float, and money must be exact. `/`, `avg` and 1e3 give floats."
        if _sort(kind) not in (*NUMBER, TEXT, MOMENT, "date", "boolean"):
            yield (
                column,
                f"gives {column} as {kind}. Cast it to decimal, bigint, varchar, boolean, date or timestamptz.",
            )
        if column in OURS:
            yield column, f"gives a column called {column}, a name that the ledger uses. Choose another."
        if column == "counterparty" and table.startswith(f"{SCHEMAS['iso']}."):
            yield column, "gives a counterparty, and only a line of the own book has one."
    yield from _lacks(own, NEEDED | {name: sorts for name, sorts in OPTIONAL.items() if name in own})
    endings = {"source": (WHOLE,), "branch": (TEXT,)}
    yield from _lacks(own, {name: sorts for name in own for end, sorts in endings.items() if name.endswith(end)})
    for column in sorted(own.keys() - NEEDED.keys() - OPTIONAL.keys()):
        rivals = _our_determinants().get(column, {}) | {
            by: each[column] for by, each in others.items() if column in each
        }
        for holder, kind in rivals.items():
            if not _fit_together(own[column], kind):
                cause = f"and {holder} gives it as {kind}. The ledger keeps them in one column"
                yield column, f"gives {column} as {own[column]}, {cause}. Rename it, or cast it to that."


def _lacks(own: dict[str, str], wanted: Mapping[str, tuple[str, ...]]) -> Iterator[tuple[str, str]]:
    for column, sorts in wanted.items():
        if column not in own:
            yield column, f"gives no column {column}."
        elif _sort(own[column]) not in sorts:
            yield column, f"gives {column} as {own[column]}, and it must be {sorts[0]}."


@per_extensions
def _our_determinants() -> dict[str, dict[str, str]]:
    """Of every rule, built or not, since the ledger's days are read together."""
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for name in (name for name in rules() if name not in users_models()):
        table = source_tables()[python_rules()[name].table] if name in python_rules() else described(name)
        for column, each in table.columns.items():
            found[column][f"the rule {name}"] = each.data_type
    return dict(found)


def _sort(kind: str) -> str:
    return WHOLE if kind in DIGITS else DECIMAL if kind.startswith("decimal") else TEXT if "enum" in kind else kind


def _fit_together(kind: str, other: str) -> bool:
    """In a union, DuckDB turns numbers into text, and drops decimal places to make room for whole digits."""
    if _sort(kind) != _sort(other) or _sort(kind) != DECIMAL:
        return _sort(kind) == _sort(other)
    sizes = [tuple(map(int, re.findall(r"\d+", each))) for each in (kind, other)]
    return max(digits - places for digits, places in sizes) + max(places for _, places in sizes) <= MOST_DIGITS
