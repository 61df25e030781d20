from datetime import date

import click

from assets.common.clock import days_text, eastern_text
from assets.reports.diff import BookMovement, Movement
from assets.reports.diff.totals import GROUPINGS, BookTotal, Total, grouped, net_usd
from assets.reports.versions_csv import as_csv
from assets.reports.wording import BOOK_NAMES
from assets.store.home import Home
from assets.store.ledger.versions import BOTH, ISO, OWN
from assets.store.ledger.views import with_own_lines
from assets.tariff.charges import charges
from nysettle import Books, Diff
from orchestration.cli.console import print_table
from orchestration.cli.options import Day, as_of_option, book_option, day_range, home_option, since_option, to_option

SIGN_NOTE = "Positive is more paid, or less charged."


@click.command()
@click.option("--from", "first", type=Day(), help="First operating day. [default with --since: every published day]")
@to_option
@click.option("--old", type=click.IntRange(1), help="The version to compare from. [default: the one before --new]")
@click.option(
    "--new", type=click.IntRange(1), help="The version to compare to. [default: the latest that moved a line]"
)
@since_option
@as_of_option
@book_option
@click.option("--by", type=click.Choice(list(GROUPINGS)), help="Add the lines up.")
@click.option("--format", "file_format", type=click.Choice(["text", "csv"]), default="text", show_default=True)
@click.option("--top", type=click.IntRange(1), default=20, show_default=True, help="Lines shown as text. CSV has all.")
@home_option
def command(
    first: date | None,
    last: date | None,
    old: int | None,
    new: int | None,
    since: str | None,
    as_of: str | None,
    book: str,
    by: str | None,
    file_format: str,
    top: int,
    home: Home,
) -> None:
    """Show what changed between the last two versions, or since a time, and why.

    The largest differences, new less old, come first. The exit status is 0 whether or not anything moved.
    """
    if first is None and since is None:
        raise click.UsageError("Give --from DAY, or --since WHEN for every day.")
    days = day_range(first, last) if first else []
    result = Books(home).diff(
        first, days[-1] if days else last, old=old, new=new, since=since, as_of=as_of, book=book, by=by
    )
    moved, has_versions = result.movements, bool(result.pairs or result.new_days)
    if file_format == "csv":
        total, line = (Total, Movement) if book == ISO else (BookTotal, BookMovement)
        click.echo(as_csv(total, result.totals) if by else as_csv(line, moved), nl=False)
    elif not has_versions and result.since:
        click.echo(f"None of these days has a new version{_times(result)}.")
    elif not has_versions:
        click.echo(f"Nothing to compare: none of these days has two such versions{_times(result)}.")
    elif not moved and (book != ISO or with_own_lines(each for pair in result.pairs for each in pair)):
        click.echo(f"{_title(result)}: no amount of {BOOK_NAMES[book]} moved.")
    elif not moved:
        click.echo(f"{_title(result)}: no amount moved. Only quantities, components, marks or the rulebook differ.")
    elif by:
        _print_totals(result, by, SIGN_NOTE)
    else:
        _print_totals(result, "cause")
        click.echo()
        _print_lines(moved, top, book)
    if result.passed_over:
        said = f"Looked back past what moved no line of {BOOK_NAMES[book]}: {_passed_over(result)}."
        click.echo(said, err=file_format == "csv")
    if result.not_compared and result.since:
        click.echo(f"warning: no version to compare to, so not included: {days_text(result.not_compared)}.", err=True)
    elif result.not_compared and (has_versions or file_format == "csv"):
        click.echo(f"{len(result.not_compared)} of {len(days)} days have no two such versions to compare.", err=True)


def _times(result: Diff) -> str:
    return ",".join(f" {word} {text}" for word, text in (("since", result.since), ("as of", result.as_of)) if text)


def _title(result: Diff) -> str:
    moved_days = {line.operating_day for line in result.movements}
    pairs = [pair for pair in result.pairs if pair[1].day in moved_days or not moved_days]
    new_days = result.new_days
    parts = []
    if len(pairs) == 1:
        old, new = pairs[0]
        parts += [
            f"{new.day}, version {old.number} ({old.manifest['stage']}) to {new.number} ({new.manifest['stage']})"
        ]
    elif pairs:
        parts += [f"{len(pairs)} resettled days from {pairs[0][1].day} to {pairs[-1][1].day}"]
    if len(new_days) == 1:
        parts += [f"the new day {new_days[0].day}"]
    elif new_days:
        parts += [f"{len(new_days)} new days from {new_days[0].day} to {new_days[-1].day}"]
    which = {ISO: "", OWN: " in the own book", BOTH: " in both books"}[result.book] + _times(result)
    return f"Changes{which}: " * bool(which) + ", and ".join(parts)


def _passed_over(result: Diff) -> str:
    return "; ".join(
        f"version {number} of {days_text(each.day for each in result.passed_over if each.number == number)}"
        for number in sorted({each.number for each in result.passed_over})
    )


def _print_totals(result: Diff, by: str, note: str = "") -> None:
    heading, about = ("Brought by", _files) if by == "cause" else ("Causes", _causes)
    rows: list[tuple] = [
        (key, len(lines), net_usd(lines), about(lines)) for key, lines in grouped(result.movements, by)
    ]
    total: tuple = ("Total", len(result.movements), net_usd(result.movements), "")
    headings = [by.capitalize(), "Lines", "USD", heading]
    # Ours are in the manual, but a code that was added is described only here.
    if result.charges.keys() - charges().keys():
        headings += ["Book", "Family", "What it is"]
        words = {code: (each.book, each.family, each.description) for code, each in result.charges.items()}
        rows, total = [(*row, *words.get(row[0], [""] * 3)) for row in rows], (*total, *[""] * 3)
    print_table(_title(result), headings, [*rows, (), total], note)


def _causes(lines: list[Movement]) -> str:
    return _first_few([cause for cause, _ in grouped(lines, "cause")])


def _files(lines: list[Movement]) -> str:
    names = (name for line in lines for name in (line.file or line.detail.split("; ")[-1]).split("; "))
    return _first_few(list(dict.fromkeys(names)))


def _first_few(names: list[str]) -> str:
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")


def _print_lines(moved: list[Movement], top: int, book: str) -> None:
    rows = [
        (
            eastern_text(line.hour_beginning),
            line.customer_id,
            line.resource_id,
            line.charge_code,
            *((line.book, line.counterparty) if isinstance(line, BookMovement) else ()),
            line.old_amount_usd,
            line.new_amount_usd,
            line.difference_usd,
            f"{line.cause} ({line.detail})" if line.detail else line.cause,
        )
        for line in moved[:top]
    ]
    more = f"{len(moved) - top:,} smaller lines are not shown; --format csv has all. " if len(moved) > top else ""
    books = ("Book", "Counterparty") * (book != ISO)
    headings = ("Hour beginning", "Customer", "Resource", "Charge", *books, "Old", "New", "Difference", "Cause")
    print_table("Largest differences", headings, rows, more + SIGN_NOTE)
