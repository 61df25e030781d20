"""Downloads NYISO's public price files into an inbox."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Literal

import httpx

from assets.common.files import storing
from assets.common.own_files import keep_copy
from assets.common.problems import Problem, Refusal
from assets.fetch.contents import require_no_fewer_rows, require_whole_day, zip_member
from assets.fetch.copies import Copies
from assets.fetch.download import Limits, Server, Unusable
from assets.tariff.datasets import tariff_datasets
from assets.tariff.datasets.model import NyisoLayout

URL_VARIABLE = "NYSETTLE_NYISO_URL"
DEFAULT_URL = "http://mis.nyiso.com/public/csv"
DEFAULT_STEMS = ("realtime_zone", "damlbmp_zone")
DEFAULT_LIMITS = Limits()
FOLDER = "nyiso"

Status = Literal["new", "unchanged", "corrected"]


@dataclass(frozen=True)
class Fetched:
    day: date
    path: Path
    status: Status


@dataclass
class FetchReport:
    files: list[Fetched] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    @property
    def errors(self) -> list[Problem]:
        return [problem for problem in self.problems if problem.severity == "error"]


def layouts_by_stem() -> dict[str, NyisoLayout]:
    layouts = [dataset.nyiso for dataset in tariff_datasets().values() if dataset.nyiso]
    return {stem: layout for layout in layouts for stem in layout.stems}


def fetch_prices(
    inbox: Path,
    days: Sequence[date],
    stems: Sequence[str] = DEFAULT_STEMS,
    base_url: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    on_file: Callable[[Fetched], None] = lambda fetched: None,
) -> FetchReport:
    """Save each day's file of each stem. One that cannot be had is an error in the report; the rest go on."""
    layouts = layouts_by_stem()
    if unknown := [stem for stem in stems if stem not in layouts]:
        raise Refusal(f"There is no dataset {unknown[0]!r}. Choose from {', '.join(sorted(layouts))}.")
    report = FetchReport()
    wanted = [(stem, day) for stem in dict.fromkeys(stems) for day in sorted(set(days))]
    with httpx.Client(follow_redirects=True, headers={"User-Agent": "nysettle"}) as client:
        server = Server(client, base_url or os.environ.get(URL_VARIABLE) or DEFAULT_URL, limits)
        inbox.mkdir(parents=True, exist_ok=True)
        source, copies = _Source(server), Copies(inbox, limits.max_bytes)
        for index, (stem, day) in enumerate(wanted):
            if server.is_down:
                left = tuple(sorted({day for _, day in wanted[index:]}))
                message = f"The server keeps failing; files not tried: {len(wanted) - index}. Try again later."
                report.problems.append(Problem(message, days=left))
                break
            path = inbox / FOLDER / f"{day:%Y%m%d}{stem}.csv"
            try:
                content = source.whole_day(path, stem, day, layouts[stem])
            except Unusable as error:
                report.problems.append(Problem(str(error), path.name, days=(day,)))
                continue
            report.files.append(Fetched(day, path, _save(path, content)))
            on_file(report.files[-1])
            report.problems += copies.that_differ(path, content, day)
    return report


class _Source:
    """The daily file, else the monthly zip's member. Days come in order, so only one zip is kept."""

    def __init__(self, server: Server) -> None:
        self.server = server
        self.zip_path = ""
        self.zip: bytes | Unusable | None = None

    def whole_day(self, path: Path, stem: str, day: date, layout: NyisoLayout) -> bytes:
        name, folder = path.name, stem.removesuffix("_zone").removesuffix("_gen")
        reasons = []
        for label, read in (
            ("the daily file", lambda: self.server.get(f"{folder}/{name}")),
            ("the monthly zip's copy", lambda: self._member(f"{folder}/{day:%Y%m}01{stem}_csv.zip", name)),
        ):
            try:
                if (content := read()) is not None:
                    require_whole_day(content, day, layout)
                    if path.exists() and (saved := path.read_bytes()) != content:
                        require_no_fewer_rows(content, saved)
                    return content
            except Unusable as error:
                reasons.append(f"{label} {error}.")
        absent = "the server has it neither daily nor in the monthly zip. Check the day and the base URL."
        raise Unusable("not saved: " + (" Also, ".join(reasons) or absent))

    def _member(self, zip_path: str, name: str) -> bytes | None:
        if zip_path != self.zip_path:
            self.zip_path = zip_path
            try:
                self.zip = self.server.get(zip_path)
            except Unusable as error:
                self.zip = error
        if isinstance(self.zip, Unusable):
            raise self.zip
        return None if self.zip is None else zip_member(self.zip, name, self.server.limits.max_bytes)


def _save(path: Path, content: bytes) -> Status:
    existed = path.exists()
    if existed and path.read_bytes() == content:
        return "unchanged"
    # Runs skip dot files, so none can read half a download, or the copy.
    with storing(path) as draft:
        draft.write_bytes(content)
        if existed:
            keep_copy(path)
    return "corrected" if existed else "new"
