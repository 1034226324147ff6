import json
import os
import tempfile
import time
import uuid
import warnings
from contextlib import ExitStack, suppress
from functools import cached_property
from pathlib import Path
from typing import Any, Optional

import requests
from tqdm.auto import tqdm

from .errors import SpecstatError, SpecstatWarning
from .inputs import Packer, Recording, plain
from .result import Result
from .server import LocalServer

# A request's body may be 32 MB. Larger recordings are uploaded in parts, and removed afterwards.
MOST_INLINE_BYTES = 30 * 2**20
MOST_WAITING_SECONDS = 300


class Client:
    """For the server at `url` or SPECSTAT_URL, with `key` or SPECSTAT_KEY. With no URL it starts a local one."""

    def __init__(self, url: Optional[str] = None, key: Optional[str] = None) -> None:
        url = url or os.environ.get("SPECSTAT_URL")
        self._session = requests.Session()
        self._server = None if url else LocalServer()
        if self._server:
            url, key = self._server.url, self._server.key
            self._session.trust_env = False
        self.url = str(url).rstrip("/")
        self._session.headers["Authorization"] = f"Bearer {key or os.environ.get('SPECSTAT_KEY', '')}".strip()

    def close(self) -> None:
        """Stops the server that this client started. Results can no longer be drawn after it."""
        self._session.close()
        if self._server:
            self._server.stop()

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _send(self, verb: str, path: str, **parts: Any) -> Any:
        for waited in range(MOST_WAITING_SECONDS):
            try:
                response = self._session.request(verb, self.url + path, **parts)
            except requests.ConnectionError as error:
                raise SpecstatError(f"{self.url} did not answer. Check that it is running.", "unreachable") from error
            pause = int(response.headers.get("Retry-After", 0))
            if response.ok or not pause or waited * pause >= MOST_WAITING_SECONDS:
                break
            time.sleep(pause)
        if response.ok:
            return response
        if "problem+json" not in response.headers.get("Content-Type", ""):
            raise SpecstatError(f"{self.url}{path} answered {response.status_code}. Check the URL.", "unreachable")
        raise _refusal(response.json())

    @cached_property
    def _catalogue(self) -> dict[str, Any]:
        return {method["id"]: method for method in self._send("GET", "/v1/methods").json()["methods"]}

    def methods(self) -> dict[str, str]:
        """Each method's id, and the question that it answers."""
        return {name: method["summary"] for name, method in self._catalogue.items()}

    def describe(self, method: str) -> str:
        """What a method does and assumes, and the fields of its request."""
        return str(self._send("GET", f"/v1/methods/{method}").json()["help"])

    def _store(self, recording: Recording, read: Any) -> str:
        files = {file.name: file for file in recording.files}
        declared = [{"name": name, "bytes": file.stat().st_size} for name, file in files.items()]
        upload = self._send("POST", "/v1/uploads", json={"files": declared, "read": read}).json()
        for part in upload["parts"]:
            with files[part["file"]].open("rb") as file:
                file.seek(part["offset"])
                self._send("PUT", part["url"], data=file.read(part["bytes"]))
        return str(self._send("POST", f"/v1/uploads/{upload['id']}/complete").json()["id"])

    def _remove(self, path: str) -> None:
        with suppress(SpecstatError):
            # The first call only cancels a job that is still running.
            if self._send("DELETE", path).status_code == 200:
                self._send("DELETE", path)

    def _post(self, path: str, body: Any, files: list[Path], **headers: str) -> Any:
        parts = [
            ("request", (None, json.dumps(body, default=plain))),
            *(("file", (f.name, f.read_bytes())) for f in files),
        ]
        return self._send("POST", path, files=parts, headers=headers).json()

    def _as_job(self, method: str, request: Any, files: list[Path], cleanup: ExitStack) -> Any:
        job = self._post(
            "/v1/jobs", {"method": method, "request": request}, files, **{"Idempotency-Key": uuid.uuid4().hex}
        )
        path = f"/v1/jobs/{job['id']}"
        cleanup.callback(self._remove, path)
        with tqdm(total=job["total"], desc=method, leave=False, bar_format="{l_bar}{bar}| {remaining} left") as bar:
            while not job["endedAt"]:
                time.sleep(0.5)
                job = self._send("GET", path).json()
                bar.update(job["completed"] - bar.n)
        if job.get("error"):
            raise _refusal(job["error"])
        [answer] = self._send("GET", f"{path}/result").json()["results"]
        if "detail" in answer:
            raise _refusal(answer)
        return answer

    def run(self, method: str, recording: Any = None, /, *, job: bool = False, **request: Any) -> Result:
        """Runs a method. The keywords are the request's fields, which `describe(method)` lists.

        A recording is a path, a DataFrame, or MNE's Raw or Epochs; a list of them is pooled. `x`, `y` and `given` take
        arrays. `groups`, `conditions` and `subjects` also take a dictionary from each name to its data or its fields.
        A request that is too large for one call runs as a job, and so does any with `job=True`.
        """
        with ExitStack() as cleanup:
            folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="specstat-")))
            packed = Packer({"recording": recording, **request}, folder)
            files = [*packed.unnamed, *(file for own in packed.recordings for file in own.files)]
            if sum(file.stat().st_size for file in files) > MOST_INLINE_BYTES or len({f.name for f in files}) < len(
                files
            ):
                files = packed.unnamed
                for own in packed.recordings:
                    own.name = self._store(own, packed.request.get("read"))
                    cleanup.callback(self._remove, f"/v1/recordings/{own.name}")
            answer: Any
            try:
                answer = None if job else self._post(f"/v1/{method}", packed.request, files)
            except SpecstatError as error:
                if error.code != "too-large":
                    raise
                answer = None
            answer = answer or self._as_job(method, packed.request, files, cleanup)
        for warning in answer["warnings"]:
            warnings.warn(SpecstatWarning(warning["message"], warning["code"]), stacklevel=2)

        def render(form: str) -> bytes:
            return bytes(self._send("POST", f"/v1/render?format={form}", json=answer).content)

        return Result(answer, self._catalogue[method]["table"], render)


def _refusal(problem: dict[str, Any]) -> SpecstatError:
    return SpecstatError(problem["detail"], problem["code"], problem["field"])
