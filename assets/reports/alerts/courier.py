"""A program of its own that takes messages to one address. It imports nothing of ours, so that it starts fast.

It reads its errand as JSON, and prints a line for each message that got through.
"""

import faulthandler
import json
import logging
import sys

SENT, NOT_UNDERSTOOD = "nysettle: sent", "nysettle: not understood"


def main() -> None:
    errand = json.load(sys.stdin)
    faulthandler.dump_traceback_later(errand["seconds"], exit=True)  # In case whoever started it is killed.
    logging.disable()
    import apprise

    service = apprise.Apprise()
    if not service.add(errand["address"]):
        print(NOT_UNDERSTOOD)
        return
    for title, body in errand["messages"]:
        # Said to be text, it is escaped for the services that take HTML or Markdown.
        if not service.notify(body, title, notify_type="warning", body_format="text"):
            return
        print(SENT, flush=True)


if __name__ == "__main__":
    main()
