"""How a statement's codes and names were read. A difference that a new mapping ends was ours, and is no refund."""

from typing import Any

from assets.common.sql import column, literal, scalar, text_list
from assets.reports.reconcile.compare import Reconciliation


def readings(result: Reconciliation) -> dict[str, dict[str, list[str]]]:
    """For each of its billing codes, our charge and the sign. For each of its names, our resource."""
    connection = result.connection
    codes = connection.execute("select billing_code, coalesce(mapped, billing_code), sign from billing_codes")
    by_code = {code: [ours, str(sign)] for code, ours, sign in codes.fetchall()}
    has_own_names = scalar(connection, "select exists (from duckdb_tables() where table_name = 'our_names')")
    names = connection.execute("from our_names").fetchall() if has_own_names else []
    return {"charge_code": by_code, "resource_id": {name: [ours] for name, ours in names}}


def reread(statements: list[dict[str, Any]], result: Reconciliation) -> str:
    """The condition on a held line that its own statement's code or name for it is now read otherwise."""
    now, conditions = readings(result), ["false"]
    used = set(column(result.connection, "select distinct statement_id from live"))
    for each in (each for each in statements if each["statement_id"] in used):
        codes, names = (_changed(each["readings"][kind], now[kind]) for kind in ("charge_code", "resource_id"))
        parts = text_list({part for code in codes for part in code.split("+")})
        touched = f"list_has_any(string_split(charge_code, '+'), {parts}) or resource_id in {text_list(names)}"
        conditions.append(f"(statement_id = {literal(each['statement_id'])} and ({touched}))")
    return f"coalesce({' or '.join(conditions)}, false)"


def _changed(then: dict[str, list[str]], now: dict[str, list[str]]) -> set[str]:
    """What was read as, and what is now."""
    return {
        ours for name in then.keys() & now.keys() if then[name] != now[name] for ours in (then[name][0], now[name][0])
    }
