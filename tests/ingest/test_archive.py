import hashlib
import io

import pytest
import zstandard

from assets.common.files import CHUNK_BYTES
from assets.store.archive import archive, archived_path, is_intact, restore
from assets.store.home import Home

LONG = b"UNIT,2024-07-01 10:00,7\n" * (CHUNK_BYTES // 10)


@pytest.mark.parametrize("content", [b"", LONG[:CHUNK_BYTES], LONG], ids=["empty", "one frame", "three frames"])
def test_a_file_comes_back_whole(tmp_path, content):
    home = Home(tmp_path / "home")
    sha256 = archive(home, io.BytesIO(content), tmp_path / "copy")
    restore(path := archived_path(home, sha256), tmp_path / "restored")

    assert sha256 == hashlib.sha256(content).hexdigest()
    assert (tmp_path / "copy").read_bytes() == (tmp_path / "restored").read_bytes() == content
    assert zstandard.open(path).read() == content
    assert is_intact(path)


def test_a_copy_that_is_cut_off_between_frames_is_not_intact(tmp_path):
    home = Home(tmp_path)
    path = archived_path(home, archive(home, io.BytesIO(LONG)))
    frames = path.read_bytes()
    path.write_bytes(frames[: frames.rindex(zstandard.FRAME_HEADER)])

    assert zstandard.open(path).read() == LONG[: 2 * CHUNK_BYTES]
    assert not is_intact(path)
