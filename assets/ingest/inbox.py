"""Listing the inbox. A zip's members count as files of their own."""

import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import IO

from assets.common.problems import Problem, Refusal
from assets.ingest.statements_folder import holds_input, is_in_statements, is_named_for_input
from assets.reading import is_clutter, may_hold_input
from assets.reading.declared.declaration import LAYOUTS_FILE, STATEMENT
from assets.reading.declared.layouts_file import FileLayouts, LayoutsFile, layouts_file_in, open_layouts
from assets.reading.declared.patterns import in_folder
from assets.reading.limits import MAX_FILE_BYTES, MAX_UNZIPPED_BYTES
from assets.reading.names import Datasets, dataset_named, other_nyiso_stem
from assets.reading.results import Unreadable
from assets.store.home import Home

BAD_ZIP = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, KeyError, RuntimeError)
COMPUTED_PREFIX = "(computed)"
CORRECTIONS = "corrections"
# What `clear` writes for people, inside the inbox that it makes.
POSTINGS = "postings"
# The files that `clear` is putting in place. While it is there, the inbox may be part old and part new.
BEING_PLACED = ".nysettle-being-placed"
BID_FILE_STEM = "biddata_genbids"
OTHER_PACKINGS = (".bz2", ".xz", ".zst", ".7z", ".rar", ".tar", ".tgz", ".tar.gz", ".zip.gz")
# Given a file's name and where it lies, whether to leave it out unseen. A zip's member lies nowhere.
PassesOver = Callable[[str, str], bool]


@dataclass(frozen=True)
class Entry:
    # As people see it: relative to the inbox, and through the zip for a member.
    path: str
    location: Path
    member: str | None = None
    layouts: FileLayouts | None = None

    @property
    def name(self) -> str:
        return PurePosixPath(self.path).name

    @contextmanager
    def opened(self) -> Iterator[IO[bytes]]:
        """A member of a damaged zip raises one of BAD_ZIP."""
        if self.member is None:
            with self.location.open("rb") as content:
                yield content
        else:
            with zipfile.ZipFile(self.location) as zipped, zipped.open(self.member) as member:
                yield member

    def placed(self, problem: Problem) -> Problem:
        """One that was found in the file under its bare name."""
        folder = self.path.removesuffix(self.name)
        message = problem.message if self.layouts else in_folder(problem.message, folder)
        return replace(problem, message=message, file=folder + (problem.file or self.name))


@dataclass
class Listing:
    entries: list[Entry] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    # NYISO's masked offers, zipped or not. They are large, and only the Net Benefits Test opens them.
    bid_files: list[Entry] = field(default_factory=list)
    # NYISO's public files that settlement has no use for, such as load and weather.
    other_nyiso_files: list[Entry] = field(default_factory=list)
    # Those, and every other file whose name is no table's.
    unrecognised: list[Entry] = field(default_factory=list)
    # All under `statements/` that is no input. A run passes over these.
    statements: list[Entry] = field(default_factory=list)
    datasets: Datasets = None
    # Where `layouts.toml` is, what it says, and the patterns in it that have met a file.
    layouts_path: Path | None = None
    layouts: LayoutsFile = field(default_factory=LayoutsFile)
    used_patterns: set[tuple[str, ...]] = field(default_factory=set)
    passes_over: PassesOver | None = None


def correction_label(path: str) -> str | None:
    """The label of a file under `corrections/<label>/`; empty for one that lies in `corrections/` itself."""
    folders = [part.casefold() for part in PurePosixPath(path).parts[:-1]]
    if CORRECTIONS not in folders:
        return None
    below = folders[folders.index(CORRECTIONS) + 1 :]
    return below[0] if below else ""


def list_inbox(inbox: Path, skip: Path, datasets: Datasets = None, passes_over: PassesOver | None = None) -> Listing:
    """`skip` is the home, which people sometimes keep inside the inbox."""
    if not inbox.is_dir():
        raise Refusal(f"The inbox {inbox} is not a folder. Make it, or name another.")
    listing = Listing(datasets=datasets, layouts_path=layouts_file_in(inbox), passes_over=passes_over)
    if listing.layouts_path:
        listing.layouts = open_layouts(listing.layouts_path, datasets)
    for location in sorted(_walk(inbox, skip, listing, seen=set())):
        path = location.relative_to(inbox).as_posix()
        if is_clutter(PurePosixPath(path)) or location == listing.layouts_path:
            continue
        if not _is_unicode(path):
            advice = "has a name that is not UTF-8, and was not read. Rename it."
            shown = os.fsencode(path).decode(errors="replace")
            listing.problems.append(
                Problem(advice, shown, severity="error" if may_hold_input(location.name) else "warning")
            )
        elif location.suffix.lower() == ".zip" and BID_FILE_STEM not in location.name.lower():
            _list_zip(location, path, listing)
        else:
            _list_file(Entry(path, location), location.stat().st_size if location.is_file() else None, listing)
    if listing.other_nyiso_files:
        listing.problems.append(_passed_over(listing.other_nyiso_files))
    listing.problems += listing.layouts.problems(listing.used_patterns)
    return listing


def computed_entries(home: Home) -> list[Entry]:
    """The inputs that we work out ourselves, which count as part of every inbox."""
    return [Entry(f"{COMPUTED_PREFIX}/{path.name}", path) for path in sorted(home.computed_inputs.glob("*.csv"))]


def tables_offered(path: str, layouts: FileLayouts | None) -> list[str]:
    """As far as can be told without opening the file."""
    if layouts:
        return [declared.table for declared in layouts.declarations]
    return [dataset.name] if (dataset := dataset_named(path.rpartition("/")[2])) else []


def _is_unicode(path: str) -> bool:
    return not any("\ud800" <= character <= "\udfff" for character in path)


def _passed_over(entries: list[Entry]) -> Problem:
    stems = ", ".join(sorted({other_nyiso_stem(entry.name) or "" for entry in entries}))
    others = f" with {len(entries) - 1:,} more" * (len(entries) > 1)
    message = f"is passed over{others}: settlement does not use these public files of NYISO's ({stems})."
    return Problem(message, entries[0].path, severity="warning")


def _walk(folder: Path, skip: Path, listing: Listing, seen: set[Path]) -> Iterator[Path]:
    seen.add(folder.resolve())
    try:
        children = sorted(os.scandir(folder), key=lambda child: child.name)
    except OSError as error:
        listing.problems.append(Problem(f"cannot be listed: {error.strerror}.", str(folder)))
        return
    for child in children:
        if listing.passes_over and child.is_file(follow_symlinks=False) and listing.passes_over(child.name, child.path):
            continue
        path = Path(child.path)
        # Unlike the entry's own test, this takes a loop of links for a broken link.
        if not path.is_dir():
            yield path
        elif child.name == BEING_PLACED:
            advice = "is part old and part new, as `nysettle clear` has not finished. If it was stopped, run it again."
            listing.problems.append(Problem(advice, str(folder)))
        elif child.name == POSTINGS and (path / "README.txt").is_file():
            continue
        elif not is_clutter(PurePosixPath(child.name)) and path.resolve() not in seen and path.resolve() != skip:
            yield from _walk(path, skip, listing, seen)


def _with_layouts(entry: Entry, listing: Listing) -> Entry:
    """A correction that no layout names is read like the file that it would be outside its folder."""
    layouts = listing.layouts.of_file(entry.path, listing.used_patterns)
    plain = re.sub(rf"(?i)(?<![^/]){CORRECTIONS}/(?:[^/]+/)?", "", entry.path, count=1)
    if not layouts and plain != entry.path and (layouts := listing.layouts.of_file(plain, listing.used_patterns)):
        message = f"is read by {layouts.declarations[0].name}, like the files that it corrects. If that is wrong, "
        advice = "rename it. If it is right, let that pattern begin with **/."
        listing.problems.append(Problem(message + advice, entry.path, severity="warning"))
    return replace(entry, layouts=layouts)


def _list_file(entry: Entry, size_bytes: int | None, listing: Listing) -> None:
    try:
        entry = _with_layouts(entry, listing) if listing.layouts_path else entry
    except Unreadable as cause:
        listing.problems.append(Problem(str(cause), entry.path))
        listing.statements += [entry] * _is_for_reconciling(entry, listing)
        return
    if _is_for_reconciling(entry, listing):
        listing.statements.append(entry)
    elif entry.layouts:
        # A statement is no input. It is read when it is reconciled.
        if STATEMENT not in tables_offered(entry.path, entry.layouts):
            _list_input(entry, size_bytes, listing)
    elif BID_FILE_STEM in entry.name.lower():
        listing.bid_files.append(entry)
    elif other_nyiso_stem(entry.name):
        listing.other_nyiso_files.append(entry)
        listing.unrecognised.append(entry)
    elif entry.member and entry.name.lower().endswith(".zip"):
        advice = "is a zip inside a zip, and was not read. Unzip the outer one."
        listing.problems.append(Problem(advice, entry.path, severity="warning"))
    elif not may_hold_input(entry.name, listing.datasets):
        listing.unrecognised.append(entry)
        if not entry.name.lower().startswith("readme"):
            listing.problems.append(Problem(_why_unrecognised(entry.name.lower()), entry.path, severity="warning"))
    else:
        _list_input(entry, size_bytes, listing)


def _is_for_reconciling(entry: Entry, listing: Listing) -> bool:
    if listing.datasets or not is_in_statements(entry.path):
        return False
    if entry.layouts:
        return STATEMENT in tables_offered(entry.path, entry.layouts)
    if BID_FILE_STEM in entry.name.lower() or other_nyiso_stem(entry.name):
        return False
    return not holds_input(entry.name, None if entry.member else entry.location)


def _why_unrecognised(name: str) -> str:
    if name.endswith(OTHER_PACKINGS):
        return "is packed in a way that is not opened, and was not read. Unpack it, or use zip or gzip."
    if name.startswith("layout") and ".toml" in name:
        return f"was not read. Layouts go in one file at the top of the inbox, called {LAYOUTS_FILE}."
    return (
        "is not recognised and was not read. A name must start with its table's, as meter_july.csv, "
        f"or have a layout in {LAYOUTS_FILE}."
    )


def _list_input(entry: Entry, size_bytes: int | None, listing: Listing) -> None:
    if size_bytes is None:
        listing.problems.append(Problem("is a broken link or no ordinary file. Replace it.", entry.path))
    elif size_bytes > MAX_FILE_BYTES:
        advice = f"has {size_bytes:,} bytes, and the limit is {MAX_FILE_BYTES:,}. Split it by month."
        listing.problems.append(Problem(advice, entry.path))
    else:
        listing.entries.append(entry)


def _list_zip(location: Path, path: str, listing: Listing) -> None:
    if not location.is_file():
        listing.problems.append(Problem("is a broken link or no ordinary file. Replace it.", path))
        return
    try:
        with zipfile.ZipFile(location) as zipped:
            members = [info for info in zipped.infolist() if not info.is_dir()]
    except (zipfile.BadZipFile, OSError, NotImplementedError, ValueError):
        # A statement that is still being downloaded must not hold up the days.
        if not is_named_for_input(location.name) and _is_for_reconciling(entry := Entry(path, location), listing):
            listing.statements.append(entry)
        else:
            listing.problems.append(Problem("is cut off or is no zip. Download it again, or remove it.", path))
        return
    if (total := sum(info.file_size for info in members)) > MAX_UNZIPPED_BYTES:
        advice = f"unzips to {total:,} bytes, and the limit is {MAX_UNZIPPED_BYTES:,}. Split it by month."
        listing.problems.append(Problem(advice, path))
        return
    if len({info.filename for info in members}) < len(members):
        listing.problems.append(Problem("holds two files of one name. Unzip it and keep the right one.", path))
        return
    for info in sorted(members, key=lambda info: info.filename):
        if listing.passes_over and listing.passes_over(info.filename.rpartition("/")[2], ""):
            continue
        if not is_clutter(PurePosixPath(info.filename)):
            _list_file(Entry(f"{path}/{info.filename}", location, info.filename), info.file_size, listing)
