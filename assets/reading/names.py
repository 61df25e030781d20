"""What a file's or a sheet's name says about its content."""

import re
from collections.abc import Mapping
from datetime import date
from functools import lru_cache
from pathlib import PurePosixPath

from assets.common.extensions import per_extensions
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import Dataset

# The tables that a folder may hold, by name. None for an inbox's.
Datasets = Mapping[str, Dataset] | None

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".parquet", ".pq", "")
# NYISO's other public files. The reference bus's has no header, and no resource is priced there.
OTHER_NYISO_STEMS = (
    *("damlbmp_gen_refbus", "realtime_gen_refbus", "rtlbmp_gen_refbus", "palIntegrated", "pal", "isolf", "lfweather"),
    *("rtfuelmix", "zonalBidLoad", "biddata_loadbids", "biddata_tranbids", "biddata_ucdata", "ExternalLimitsFlows"),
    *("DAMLimitingConstraints", "LimitingConstraintsRT", "LimitingConstraints", "outSched", "SCLineOutages"),
    *("RTLineOutages", "schedlineoutages", "realtimelineoutages", "atc_ttc", "ttcf", "parflows", "parSchedule"),
    *("OperMessages", "RealTimeEvents", "BTMEstimatedActual", "btmactualforecast", "btmdaforecast"),
    *("DAM_energy_rep", "CapacityReport", "eriecirculationda", "eriecirculationrt"),
)
OTHER_NYISO_NAME = re.compile(
    rf"(?i)(?:[0-9]{{8}}[ _-]*)?({'|'.join(stem.replace('_', '[ _-]*') for stem in OTHER_NYISO_STEMS)})(?![a-z])"
)
NOT_RECOGNISED = "No table is recognised here, so it is not read. Start its name with a table's, like meter."
GREEN_BUTTON_NAME = re.compile(r"greenbutton|electric(?:usage)?intervaldata")
DAY_IN_NAME = re.compile(r"(?<![0-9])(?:19|20)[0-9]{6}(?=[ _-]*[A-Za-z])")
CLUTTER = ("__macosx", "thumbs.db", "ehthumbs.db", "desktop.ini", "$recycle.bin", "icon\r", "@eadir", "lost+found")


@lru_cache(maxsize=4_096)
def squash(text: str) -> str:
    """Letters and digits only, so that case, spacing and punctuation make no difference."""
    return "".join(filter(str.isalnum, text.casefold()))


def unpacked_name(name: str) -> str:
    return re.sub(r"(?i)\.gz(?:ip)?$", "", name.strip())


def suffix_of(name: str) -> str:
    """Of what the file holds, if it is gzipped."""
    return PurePosixPath(unpacked_name(name)).suffix.lower()


def is_clutter(relative_path: PurePosixPath) -> bool:
    """Whether Office or an operating system left this behind."""
    return any(
        (part.startswith((".", "~$")) and part != "..") or part.lower() in CLUTTER for part in relative_path.parts
    )


def may_hold_input(name: str, datasets: Datasets = None) -> bool:
    suffix = suffix_of(name)
    if suffix == ".json":
        return squash(name).startswith(("meter", "revenuemeter")) or "metering" in name.lower()
    if suffix in TABLE_SUFFIXES:
        return is_price_report(name) or dataset_named(name, datasets) is not None or is_named_green_button(name)
    return suffix in (*WORKBOOK_SUFFIXES, ".xml") and not other_nyiso_stem(name)


def other_nyiso_stem(name: str) -> str | None:
    found = OTHER_NYISO_NAME.match(name.strip())
    if not found or not (name[0].isdigit() or "refbus" in name.lower() or PurePosixPath(name).stem == found[1]):
        return None
    return next(stem for stem in OTHER_NYISO_STEMS if squash(stem) == squash(found[1]))


def is_named_green_button(name: str) -> bool:
    """As utilities name their downloads."""
    return GREEN_BUTTON_NAME.search(squash(name)) is not None


def is_oasis_report(name: str) -> bool:
    return re.search(r"(?<![a-z])oasis(?![a-z])", name.lower()) is not None and not dataset_named(name)


def is_price_report(name: str) -> bool:
    """Whether it may be an OASIS report or an export of gridstatus's. Its header tells of which prices."""
    return re.search(r"(?<![a-z])(?:oasis|gridstatus|lmps?)(?![a-z])", name.lower()) is not None and not dataset_named(
        name
    )


def dataset_named(name: str, datasets: Datasets = None) -> Dataset | None:
    """The longest table name that starts `name`, or else the longest of NYISO's stems within it."""
    if other_nyiso_stem(name):
        return None
    known = (datasets or all_datasets()).values()
    squashed = squash(name)
    matches = [(one.name, one) for one in known if not one.nyiso and squashed.startswith(squash(one.name))]
    matches = matches or [
        (stem, one) for one in known if one.nyiso for stem in one.nyiso.stems if _holds_stem(name, stem)
    ]
    return max(matches, key=lambda match: len(match[0]))[1] if matches else None


@per_extensions
def day_in_name(name: str) -> date | None:
    digits = DAY_IN_NAME.search(name)
    if not (digits and _is_nyisos(name.replace(digits[0], "0" * 8))):
        return None
    try:
        return date.fromisoformat(digits[0])
    except ValueError:
        return None


@per_extensions
def _is_nyisos(name: str) -> bool:
    """Asked with the day blanked, so that years of files share a few answers."""
    dataset = dataset_named(name)
    return bool(dataset and dataset.nyiso)


@lru_cache(maxsize=1_024)
def _holds_stem(name: str, stem: str) -> bool:
    words = "[ _-]*".join(re.escape(word) for word in stem.lower().split("_"))
    return re.search(rf"(?<![a-z]){words}(?![a-z])", name.lower()) is not None
