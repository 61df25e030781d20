import errno
import os
from pathlib import Path
from unittest.mock import Mock

import pytest

from assets.common.files import flush_to_disk, link_or_copy, sweep_drafts
from assets.common.formula_guard import guarded, unguarded
from assets.common.own_files import MARK, REPLACED, files_in, listed_files, place_files
from tests.small_inbox import write


def texts(folder):
    """With what was set aside under `aside/`, whenever that was."""
    paths = {name: Path(name).parts for name in files_in(folder) if name != MARK}
    return {
        "/".join(("aside", *parts[2:]) if parts[0] == REPLACED else parts): (folder / name).read_text().strip()
        for name, parts in paths.items()
    }


def test_only_what_is_as_we_wrote_it_is_replaced_or_removed(tmp_path):
    folder = tmp_path / "folder"
    for name in ("same", "renewed", "edited", "old/gone", "old_edited"):
        write(tmp_path / "first" / name, "1")
    place_files(tmp_path / "first", folder)
    for name in ("edited", "old_edited", "taken", "mine"):
        (folder / name).unlink(missing_ok=True)
        write(folder / name, "the user's")
    for name, text in {"same": "1", "renewed": "2", "edited": "2", "taken": "2"}.items():
        write(tmp_path / "second" / name, text)

    for _ in range(2):  # As after a kill.
        place_files(tmp_path / "second", folder, ["old/gone", "old_edited"])

    assert texts(folder) == {"same": "1", "renewed": "2", "edited": "2", "taken": "2"} | dict.fromkeys(
        ("mine", "aside/edited", "aside/old_edited", "aside/taken"), "the user's"
    )
    assert (list(listed_files(folder)), (folder / "old").exists()) == (["edited", "renewed", "same", "taken"], False)


def test_a_list_cannot_claim_a_file_outside_its_folder(tmp_path):
    (tmp_path / MARK).write_text('{"a/b": "1", "a/../../b": "2", "/b": "3"}')
    assert listed_files(tmp_path) == {"a/b": "1"}


@pytest.mark.parametrize("can_link", [True, False])
def test_nothing_is_written_through_a_hard_link(tmp_path, monkeypatch, can_link):
    write(published := tmp_path / "published", "the bill")
    write(source := tmp_path / "source", "new")
    (target := tmp_path / "target").hardlink_to(published)
    if not can_link:
        monkeypatch.setattr(Path, "hardlink_to", Mock(side_effect=OSError(errno.EXDEV, "Another device")))
    link_or_copy(source, target)
    assert texts(tmp_path) == {"published": "the bill", "source": "new", "target": "new"}


def test_only_drafts_of_our_own_naming_are_swept(tmp_path):
    for name in (".draft-letter", ".draft-2024", ".draft-" + "a" * 32):
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (0, 0))
    sweep_drafts(tmp_path)
    assert files_in(tmp_path) == [".draft-2024", ".draft-letter"]


@pytest.mark.parametrize(
    ("is_folder", "code", "passes"),
    [(True, errno.EINVAL, True), (True, errno.EIO, False), (False, errno.EINVAL, False)],
)
def test_only_a_folder_that_cannot_be_flushed_is_let_pass(tmp_path, monkeypatch, is_folder, code, passes):
    (tmp_path / "file").touch()
    monkeypatch.setattr(os, "fsync", fsync := Mock(side_effect=OSError(code, "No")))
    if passes:
        flush_to_disk(tmp_path)
    else:
        with pytest.raises(OSError, match="No"):
            flush_to_disk(tmp_path if is_folder else tmp_path / "file")
    assert fsync.call_count == 1


@pytest.mark.parametrize(
    ("name", "cell"), [("=A1", "'=A1"), ("-5", "'-5"), ("'=A1", "''=A1"), ("'tis", "'tis"), ("A=1", "A=1")]
)
def test_a_guard_comes_off_again(name, cell):
    assert (guarded(name), unguarded(cell)) == (cell, name)
