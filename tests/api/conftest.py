import os
import shutil
from unittest.mock import patch

import pytest

import nysettle
from tests.small_inbox import FIRST, LAST, write_small_inbox


@pytest.fixture(scope="package")
def settled(tmp_path_factory):
    """The small inbox, settled and its week invoiced; with what the run gave, and the inodes that were flushed."""
    folder, flushed, fsync = tmp_path_factory.mktemp("books"), set(), os.fsync

    def noting_fsync(descriptor):
        flushed.add(os.fstat(descriptor).st_ino)
        fsync(descriptor)

    with patch.object(os, "fsync", noting_fsync):
        books = nysettle.open(folder / "home")
        outcomes = books.run(write_small_inbox(folder / "inbox"), FIRST, str(LAST))
        books.invoice(week=LAST, partial=True)
    return folder, outcomes, flushed


@pytest.fixture
def inbox(settled, tmp_path):
    return shutil.copytree(settled[0] / "inbox", tmp_path / "inbox")


@pytest.fixture(scope="package")
def spare(settled, tmp_path_factory):
    """A copy whose views are made for `home` beside it. Making them for a new path takes most of a second."""
    home = shutil.copytree(settled[0] / "home", tmp_path_factory.mktemp("copy") / "home")
    nysettle.open(home)
    return home.rename(home.with_name("spare"))


@pytest.fixture
def books(spare):
    """A copy, to change at will."""
    shutil.rmtree(home := spare.with_name("home"), ignore_errors=True)
    return nysettle.open(shutil.copytree(spare, home))
