"""Has a server do the work, through its JSON API."""

import base64
import contextlib
import http.client
import io
import json
import os
import re
import urllib.error
import urllib.parse
import urllib.request
import zipfile
from pathlib import Path
from typing import Any

from ._errors import InputError, ZikaError

_BAD_REQUEST = 400

# What may be a path in a scenario: anything between its marks that ends in an extension.
_PATH = re.compile(r"""[^\s"',:()\[\]{}][^\n"',:()\[\]{}]*\.[A-Za-z]\w*""")
_MODEL_ENDINGS = (".yaml", ".yml", ".json")


class Server:
    def __init__(self, address: str, language: str) -> None:
        self._address = address.rstrip("/") if "://" in address else f"http://{address.rstrip('/')}"
        self._query = urllib.parse.urlencode({"language": language})

    def run(self, scenario: Path, members: int | None) -> dict[str, bytes]:
        files = {name: _encoded(scenario.parent / name) for name in _named_in(scenario.parent, scenario.name)}
        source = {"document": {"name": scenario.name, "raw": _encoded(scenario)}, "rawFiles": files, "members": members}
        return self._results_of(json.loads(self._call("jobs", {"source": source}))["id"])

    def forecast(self, counts: Path, population: int, keys: list[str]) -> dict[str, bytes]:
        request = {"counts": {"name": counts.name, "raw": _encoded(counts)}, "population": population, "fitKeys": "\n".join(keys)}
        return self._results_of(json.loads(self._call("forecasts", request))["job"]["id"])

    def _results_of(self, job: str) -> dict[str, bytes]:
        try:
            self._call(f"jobs/{job}/watch")
        except KeyboardInterrupt:
            with contextlib.suppress(ZikaError):
                self._call(f"jobs/{job}/cancel", {})
            raise
        with zipfile.ZipFile(io.BytesIO(self._call(f"jobs/{job}/files/results.zip?{self._query}"))) as files:
            return {name: files.read(name) for name in files.namelist()}

    def _call(self, path: str, body: dict[str, Any] | None = None) -> bytes:
        request = urllib.request.Request(f"{self._address}/v1/{path}", None if body is None else json.dumps(body).encode())
        if token := os.environ.get("ZIKA_TOKEN", "").strip():
            request.add_unredirected_header("Authorization", f"Bearer {token}")
        unreachable = f"cannot reach {self._address}; check that it is the server's HTTP address, usually on port 7412"
        try:
            with urllib.request.urlopen(request) as reply:
                return bytes(reply.read())
        except urllib.error.HTTPError as refusal:
            try:
                message = json.load(refusal)["error"]["message"]
            except (ValueError, KeyError):
                raise ZikaError(unreachable) from refusal
            raise (InputError if refusal.code == _BAD_REQUEST else ZikaError)(message) from None
        except (OSError, http.client.HTTPException) as error:
            raise ZikaError(unreachable) from error


def _encoded(path: Path) -> str:
    return base64.b64encode(path.read_bytes()).decode()


def _named_in(folder: Path, name: str, is_scenario: bool = True) -> set[str]:
    """The files that a scenario names, and those that its model names, by their paths from the scenario."""
    text = re.sub(r"(^|\s)#.*", "", (folder / name).read_text("utf-8", errors="replace"))
    within = name[: name.rfind("/") + 1]
    found = {within + path for path in _PATH.findall(text) if os.path.isfile(folder / (within + path))} - {name}
    models = [path for path in found if is_scenario and path.endswith(_MODEL_ENDINGS)]
    return found.union(*(_named_in(folder, model, is_scenario=False) for model in models))
