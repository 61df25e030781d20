"""Names what a file says about its values that is not used: other columns, multipliers, register readings."""

import re

import polars as pl

from assets.reading.findings import Findings
from assets.reading.layouts.own_headers import Layout, Source, main_quantity
from assets.reading.layouts.title_and_footer import Captions, unit_in, without_unit
from assets.reading.results import Unreadable, quoted
from assets.reading.sheets import cell_column
from assets.reading.values.cells import clean
from assets.tariff.datasets.model import Dataset

MULTIPLIER = (
    r"(?<!power )(?<!load )(?<!capacity )"
    r"\b(?:(?:meter)?mult(?:ipl\w+)?|constant|factor|ratio|scal(?:e|ar|ing)|[cp]tr)\b"
)
EXPORT = r"\b(?:export\w*|received?|rec|rcvd|generat(?:ion|ed)|produc(?:tion|ed)|inject\w*|reverse|surplus)\b"
CUMULATIVE = re.compile(r"\b(?:cumulative|accumulated|running total|register read\w*|odometer|totali[sz]er)\b")
MULTIPLIER_CAPTION = re.compile(
    rf"{MULTIPLIER}[^0-9\n]{{0,20}}(?!1(?:\.0*)?(?![0-9.,]))(?<![0-9.,])[0-9][0-9.,]*|(?<![a-z0-9])[x×] ?100+\b"
)
SIGNS = re.compile(r"\b(?:positive|negative)\b")
PER_KWH = re.compile(r"(?:[$¢]|usd|dollars|cents) ?(?:/|per) ?kwh")
IN_CENTS = re.compile(r"\bin cents\b(?! ?(?:/|per))")
THOUSANDS = re.compile(r"\bin (?:thousands|millions)\b|\b(?:thousands|millions) of\b|\$ ?000s?\b|\(000'?s?\)")
ZERO, ONE = r"[-$(\s]*0*[.,]?0*[)\s]*", r"\s*(?:1(?:[.,]0*)?)?\s*"
# A column's header, the cells that make no difference, and what follows from leaving it out.
KINDS = (
    (
        MULTIPLIER,
        ONE,
        "This multiplier is not applied. If the values do not include it already, multiply them by it.",
    ),
    (
        rf"{EXPORT}|\b(?:out|to grid|solar)\b",
        ZERO,
        "This column is not read, so energy that flowed the other way is not counted. If it should be, give the "
        "net, or name the two columns import_kwh and export_kwh.",
    ),
    (
        r"\b(?:offset|dst|daylight|utc|gmt)\b",
        r"\s*",
        "This column is not read. If it says which zone the times are in, give them with their UTC offset.",
    ),
    (
        r"\b(?:sign|direction|flow|adjust\w*|credits?|debits?|tax(?:es)?|interest|currency|loss(?:es)?(?! usd))\b",
        rf"{ZERO}|(?i:\s*usd\s*)",
        "This column is not read. If it changes the values, put that into them.",
    ),
)
OTHER_QUANTITY = "This column of power or energy is not read."
UNNAMED = "This column has values but no header, so it is not read."
QUALITY_HEADER = re.compile(r"\b(?:status|quality|flags?|notes?|comments?|remarks?|estimated?|read(?:ing)? type)\b")
DOUBTFUL = (
    r"(?i)\b(?:estimat\w*|missing|invalid|bad|suspect|interpolat\w*|provisional|preliminary|void\w*|no data)\b"
    r"|^\s*e\s*$"
)
FEWEST_REGISTER_ROWS = 8
MOST_REGISTER_ROWS = 1_000_000
DIFFERENCE = "Give each interval's own energy: its reading less the one before."


class LeftOut:
    """Looks at the columns that are not read, batch by batch, until each has shown that it matters."""

    def __init__(self, dataset: Dataset, layout: Layout, told: set[str], findings: Findings) -> None:
        self.findings = findings
        matters = not dataset.nyiso and (dataset.has_times or "amount_usd" in layout.columns)
        self.watched = [source for source in layout.unknown if matters and source.header not in told]
        self.is_wide = bool(layout.step_seconds)
        self.is_of_energy = "amount_usd" not in layout.columns
        self.has_zone = bool(layout.times.get("time_zone")) or not layout.is_clock_time

    def survey(self, batch: pl.DataFrame) -> None:
        for source in list(self.watched):
            if message := self._message(source, batch[cell_column(source.index)]):
                self.findings.warn(message, source.header or f"number {source.index + 1}")
                self.watched.remove(source)

    def _message(self, source: Source, cells: pl.Series) -> str | None:
        words = without_unit(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})", " ", source.header))
        kinds = [(neutral, message) for header, neutral, message in KINDS if re.search(header, words)]
        if kinds and self.has_zone and kinds[0][1] == KINDS[2][2]:
            return None
        if not source.header or (
            self.is_of_energy and unit_in(source.header) and not re.search(r"\btotal|\bsum\b", words)
        ):
            kinds.append((ZERO, OTHER_QUANTITY if source.header else UNNAMED))
        if self.is_wide and re.search("[0-9]", words) and cells.str.contains(r"^\s*-?[0-9.,]+\s*$").any():
            kinds.append((ZERO, "This column is not read, since it is not named like the columns of the other times."))
        for neutral, message in kinds[:1]:
            return None if cells.str.contains(f"^(?:{neutral})$").all() else message
        if QUALITY_HEADER.search(words):
            pattern = DOUBTFUL + r"|^\s*(?:y|yes|true|1)\s*$" * ("estimate" in words)
            if len(marked := cells.filter(cells.str.contains(pattern))):
                return f"Rows that are marked {quoted(clean(marked[0]))} are read like any other."
        return None


def check_captions(dataset: Dataset, captions: Captions, findings: Findings) -> None:
    if dataset.nyiso:
        return
    names = [column.name for column in dataset.columns]
    has_dollars = any("usd" in name for name in names)
    if claim := captions.saying(THOUSANDS) or (has_dollars and captions.saying(IN_CENTS)):
        raise Unreadable(f"Its numbers are scaled, says {claim}. Give them in full, and remove those words.")
    if any(name.endswith("usd_per_mwh") for name in names) and (claim := captions.saying(PER_KWH)):
        findings.warn(f"Its prices are read in dollars per MWh, though {claim} speaks of a price per kWh.")
    if claim := captions.saying(SIGNS):
        ours = "paid to the customer" if "amount_usd" in names else "in the resource's own direction"
        findings.warn(f"What {claim} says of signs is not applied: a positive value is {ours}.")
    if dataset.has_times and (claim := captions.saying(MULTIPLIER_CAPTION)):
        findings.warn(f"The multiplier in {claim} is not applied. If the values do not include it, multiply them.")


def check_not_cumulative(
    dataset: Dataset, layout: Layout, rows: pl.LazyFrame, captions: Captions, findings: Findings
) -> None:
    """A register counts up for ever, so its readings are far more than any interval's energy."""
    column = main_quantity(dataset)
    if not column or dataset.key != ("resource_id",):
        return
    source = layout.columns[column.name]
    said = captions.saying(CUMULATIVE) or (layout.register_column and f"the column {layout.register_column}")
    is_energy = (source.unit or "").endswith("h") or bool(layout.step_seconds)
    if not (said or is_energy):
        return
    value = pl.col(column.name).cast(pl.Float64).sort_by("ends_at", "starts_at").drop_nulls()
    rise = value.diff().drop_nulls()
    counts_up = (rise.min() >= 0) & (2 * (rise > 0).sum() > rise.len()) & (value.first() >= 0)
    # A schedule may climb evenly for a few hours. A register that does starts near zero, or far above its step.
    is_ramp = (rise.max() - rise.min() < 1e-9) & (value.first() / rise.max()).is_between(2, 20) & (rise.len() < 25)
    is_register = (
        (rise.min() >= 0) & (rise.max() > 0) if said else counts_up & (rise.len() >= FEWEST_REGISTER_ROWS) & ~is_ramp
    )
    series = rows.head(MOST_REGISTER_ROWS).group_by(dataset.key).agg(is_register=is_register, line=pl.min("line"))
    found = series.filter("is_register").sort("line").head(1).collect()
    if found.height and said:
        message = f"These are a register's cumulative readings: {said} says so, and they never fall. {DIFFERENCE}"
        findings.add_for_table(message, found["line"][0], source.header)
    elif found.height:
        message = f"The values of {found[0, 0]} never fall, like a register's cumulative readings, but each is read "
        findings.warn(message + "as its own interval's. If they are cumulative, give the differences.", source.header)
    elif said:
        findings.warn(f"Each value is read as its own interval's, though {said} speaks of cumulative readings.")
