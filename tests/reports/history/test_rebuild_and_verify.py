import json
import shutil

import duckdb
import pytest

from assets.common.files import sha256_of
from assets.common.problems import Refusal
from assets.pipeline.rebuild import restore_inputs
from assets.store.archive import archived_path
from assets.store.home import Home
from assets.store.ledger.versions import versions_of
from tests.reports.history import story
from tests.support import call


def corrected(home):
    return versions_of(home, story.DAYS[2])


def edit_manifest(version, **changes):
    (version.folder / "manifest.json").write_text(json.dumps(version.manifest | changes))


def test_a_version_is_rebuilt_from_a_backup_with_no_inbox(backup, tmp_path):
    """This day rests on a zip, a workbook, corrections and a computed input that has changed since."""
    (backup.computed_inputs / "net_benefit_thresholds.csv").write_text("month,threshold_usd_per_mwh\n2024-07,999\n")
    done = call(backup, "rebuild", "--day", story.CORRECTED, "--output", tmp_path / "inbox")
    assert "lines are equal" in done.stdout
    for name in ("nyiso/real time.zip", "July.xlsx", "corrections/2024-08-15/meter.csv", "(computed)"):
        assert (tmp_path / "inbox" / name).exists()
    assert len(corrected(backup)) == 2


def test_a_rebuild_keeps_the_old_versions_options_and_finds_a_changed_line(backup):
    estimated = versions_of(backup, story.DAYS[7])[0]
    lines = estimated.table("lines_by_hour")
    with duckdb.connect() as connection:
        connection.execute("create table lines as from read_parquet(?)", [str(lines).replace("[", "[[]")])
        connection.execute("update lines set amount_usd = amount_usd + 0.01 where charge_code = 'DA_LOAD'")
        connection.table("lines").write_parquet(str(lines))
    assert (
        "does not match its hash" in call(backup, "rebuild", "--day", story.ESTIMATED, "--version", 1, expect=2).stderr
    )
    edit_manifest(estimated, files=estimated.manifest["files"] | {lines.name: sha256_of(lines)})
    done = call(backup, "rebuild", "--day", story.ESTIMATED, "--version", 1, expect=1)
    assert "that differ: 48" in done.stdout  # Two loads, 24 hours.


def test_restoring_refuses_a_used_folder_and_a_damaged_archive(backup, tmp_path):
    version = corrected(backup)[0]
    with pytest.raises(Refusal, match="is not empty"):
        restore_inputs(backup, version, backup.root)
    archived_path(backup, version.manifest["inputs"][0]["sha256"]).write_text("other")
    with pytest.raises(Refusal, match="missing or damaged"):
        restore_inputs(backup, version, tmp_path / "inbox")


def test_verify_passes_an_intact_home(home):
    assert "Versions checked: 19." in call(home, "verify").stdout


def test_verify_finds_every_kind_of_fault(backup):
    second = {str(day): versions_of(backup, day)[-1] for day in story.DAYS}
    with second[story.TWO_FILES].table("rule_lines").open("ab") as file:
        file.write(b"x")
    second[story.CORRECTED].table("lines_by_hour").unlink()
    shutil.rmtree(second[story.WITHDRAWN].folder.with_name("v0001"))
    second[story.NO_EVENT].table("stray").touch()
    edit_manifest(second[story.TOLERANCE], amount_usd="1.00")
    (second[story.RULEBOOK].folder / "manifest.json").write_text("{")
    shutil.copytree(second[story.ESTIMATED].folder, second[story.ESTIMATED].folder.with_name("v0003"))
    hashes = {item["path"]: item["sha256"] for item in second[story.SOLD].manifest["inputs"]}
    archived_path(backup, hashes[f"meter_{story.SOLD}.csv"]).write_text("other")
    archived_path(backup, hashes[f"events_{story.SOLD}.csv"]).unlink()
    (backup.archive / "notes.txt").touch()
    found = call(backup, "verify", expect=1).stdout
    expected = [
        f"{story.TWO_FILES}/v0002/rule_lines.parquet does not match its hash",
        f"{story.CORRECTED}/v0002/lines_by_hour.parquet is missing",
        f"{story.WITHDRAWN}/v0001 is missing",
        f"{story.NO_EVENT}/v0002/stray.parquet is not in the manifest",
        "lines of 1.00 USD, but the version holds",
        f"{story.RULEBOOK}/v0002/manifest.json is damaged",
        f"{story.ESTIMATED}/v0003/manifest.json is that of {story.ESTIMATED} version 2",
        f"does not match its hash. It is meter_{story.SOLD}.csv",
        f"is missing. It is events_{story.SOLD}.csv",
        "archive/notes.txt is not named by a hash",
        "Findings: 10.",
    ]
    assert [text for text in expected if text not in found] == [], found
    call(backup, "verify", "--from", story.UNTOUCHED)


def test_a_newer_format_is_refused(backup):
    (backup.ledger / "format.json").write_text('{"format": 99}')
    for command in (["verify"], ["versions"], ["diff", "--from", story.SOLD], ["rebuild", "--day", story.SOLD]):
        assert "Upgrade nysettle" in call(backup, *command, expect=2).stderr
    assert not backup.settlements.exists()


@pytest.mark.parametrize("damage", [lambda data: data[: len(data) // 2], lambda data: b"\xff" * 3000 + data[3000:]])
def test_a_corrupt_file_is_named(backup, damage):
    path = corrected(backup)[1].table("lines_by_hour")
    path.write_bytes(damage(path.read_bytes()))
    for command in (["export"], ["diff", "--from", story.CORRECTED]):
        assert f"The ledger is damaged: {path}" in call(backup, *command, expect=2).stderr


def test_a_moved_home_gets_working_views_again(backup, tmp_path):
    call(backup, "versions")
    moved = Home(backup.root.rename(tmp_path / "O'Neil's home"))
    call(moved, "export", "--from", story.SOLD)
    made_at = moved.settlements.stat().st_mtime_ns
    with duckdb.connect(moved.settlements, read_only=True) as database:
        assert database.execute("select count(distinct operating_day) from lines_by_interval").fetchall() == [(10,)]
    call(moved, "versions")
    assert moved.settlements.stat().st_mtime_ns == made_at
