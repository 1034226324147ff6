"""The installed `specstat` command, as a server for this process alone."""

import os
import re
import secrets
import shutil
import subprocess
import tempfile
import weakref

from .errors import SpecstatError

INSTALL = (
    "The specstat command was not found. Install Node 20 or later, then run `npm ci && npm pack` in a clone of "
    "specstat, and `npm install -g` on the file that it makes. Or set SPECSTAT_COMMAND to the command's path, or "
    "SPECSTAT_URL to a running server."
)


def _stop(process: "subprocess.Popen[str]", storage: str) -> None:
    process.terminate()
    process.communicate()
    shutil.rmtree(storage, ignore_errors=True)


class LocalServer:
    """It listens on loopback, takes only its own key, and stops with `stop()` or when Python exits."""

    def __init__(self) -> None:
        command = shutil.which(os.environ.get("SPECSTAT_COMMAND", "specstat"))
        if command is None:
            raise SpecstatError(INSTALL, "not-configured")
        self.key = secrets.token_hex(24)
        storage = tempfile.mkdtemp(prefix="specstat-")
        with open(os.path.join(storage, "log.txt"), "w+", encoding="utf-8") as log:
            # In a session of its own, so that interrupting a notebook's cell does not end it.
            process = subprocess.Popen(
                [command, "serve", "--port", "0", "--storage", os.path.join(storage, "stored")],
                env={**os.environ, "SPECSTAT_KEYS": self.key},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
                start_new_session=True,
            )
            self.stop = weakref.finalize(self, _stop, process, storage)
            found = re.search(r"http://\S+", process.stdout.readline() if process.stdout else "")
            if found is None:
                log.seek(0)
                raise SpecstatError(f"`specstat serve` did not start: {log.read().strip()}", "not-configured")
        self.url = found.group()
