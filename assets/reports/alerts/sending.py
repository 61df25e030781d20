"""Sending through Apprise, in a process for each address.

Apprise, requests and urllib3 put addresses in their logs and exceptions. In a process whose output is dropped, none of
that can reach a log of ours or of a program that we run in. A process can also be stopped when a server hangs.
"""

import json
import subprocess
import sys
from dataclasses import dataclass

from assets.reports.alerts import courier
from assets.reports.alerts.messages import Message


@dataclass(frozen=True)
class Delivery:
    sent: list[Message]
    # Why the others were not. It never quotes the address or the server.
    fault: str | None


def deliver(address: str, messages: list[Message], seconds: float) -> Delivery:
    """In order, up to the first that fails."""
    # Not an argument, which every user of the machine could read.
    errand = {"address": address, "messages": [(each.title, each.body) for each in messages], "seconds": seconds + 5}
    command, fault = [sys.executable, "-P", courier.__file__], "could not be reached, or turned the message down"
    try:
        printed = subprocess.run(
            command,
            input=json.dumps(errand).encode(),
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            timeout=seconds,
        ).stdout
    except subprocess.TimeoutExpired as expired:
        printed, fault = expired.stdout or b"", f"did not answer within {seconds:.0f} seconds"
    except OSError:
        printed, fault = b"", "was not tried, as no process could be started"
    lines = printed.decode(errors="replace").splitlines()
    if courier.NOT_UNDERSTOOD in lines:
        fault = "is not one that Apprise understands"
    count = lines.count(courier.SENT)
    return Delivery(messages[:count], fault if count < len(messages) else None)
