"""How the zips were made. Each stands for what users of a ledger format have on disk, so never make it with later code.

python -m tests.released.make_home FORMAT FOLDER    where FOLDER is a checkout of 46f04e9 for 1, and of 889a6b8 for 2
"""

import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from tests.small_inbox import FIRST, LAST, correct_load, write_small_inbox

HOMES = {number: Path(__file__).with_name(f"format_{number}.zip") for number in (1, 2)}
# What the release printed for each is kept in the zip, under `printed/`.
COMMANDS = {
    "hours": "export",
    "days": "export --level day --zeros",
    "intervals": "export --level interval",
    "first_version": "export --version 1",
    "mart": "mart customer_totals_by_month",
    "versions": "versions --format csv",
    "diff": f"diff --from {FIRST} --format csv",
    "explain_supply": f"explain --resource G --hour {FIRST}T14:00 --version 1",
    "explain_month": f"explain --resource G --hour {LAST} --charge-code VOLTAGE_SUPPORT",
    "invoice": f"invoice --week {LAST} --format csv",
}


def make(target, checkout):
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as zipped:

        def released(command):
            arguments = [sys.executable, "-P", "-m", "orchestration", *command.split(), "--home", "home"]
            variables = os.environ | {"PYTHONPATH": str(checkout)}
            return subprocess.run(arguments, cwd=folder, env=variables, check=True, stdout=subprocess.PIPE).stdout

        inbox, run = write_small_inbox(Path(folder, "inbox")), f"run --inbox inbox --from {FIRST} --to {LAST}"
        released(run)
        released(f"invoice --week {LAST} --partial")
        correct_load(inbox, "a", 15)
        released(run)
        for name, command in COMMANDS.items():
            zipped.writestr(f"printed/{name}.txt", released(command))
        # The rest of a home is made again, and holds the paths of the machine that made it.
        for part in ("inbox", "home/ledger", "home/archive"):
            for path in sorted(Path(folder, part).rglob("*")):
                if path.is_file():
                    zipped.write(path, path.relative_to(folder))


if __name__ == "__main__":
    make(HOMES[int(sys.argv[1])], Path(sys.argv[2]).resolve())
