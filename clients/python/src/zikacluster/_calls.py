import json
import os
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from . import _program
from ._errors import InputError
from ._results import Results, with_warnings
from ._server import Server


def run(
    scenario: str | Path | Mapping[str, Any],
    *,
    files: Mapping[str, pd.DataFrame | str | Path] | None = None,
    members: int | None = None,
    language: str = "en",
    server: str | None = None,
) -> Results:
    """Runs a scenario: the path of its file, or its keys as a dictionary.

    A scenario's file finds the files that it names beside it. For a dictionary, give them in `files`, as data frames or paths.
    """
    with tempfile.TemporaryDirectory() as scratch:
        if isinstance(scenario, Mapping):
            path = Path(scratch, "scenario.json")
            path.write_text(_json(scenario), "utf-8")
            for name, content in (files or {}).items():
                _write(content, scratch, name)
        elif files:
            raise InputError("'files' is for a scenario that is a dictionary; a file finds those that it names beside it")
        else:
            path = _existing(scenario)

        if address := server or os.environ.get("ZIKA_URL"):
            return with_warnings(Server(address, language).run(path, members))
        size = [] if members is None else ["--members", str(members)]
        return with_warnings(_program.results_of(["run", f"./{path.name}", *size], path.parent, language))


def forecast(
    counts: pd.DataFrame | str | Path, population: float, *, language: str = "en", server: str | None = None, **fit: Any
) -> Results:
    """Forecasts counts: a data frame with dates and cases, or the path of a case file.

    Any other argument is a key of a scenario's `fit`, as in `horizons=6` or `where={"town": "Alfa"}`.
    """
    keys = [f"{key}: {_json(value)}" for key, value in fit.items() if value is not None]
    with tempfile.TemporaryDirectory() as scratch:
        path = _existing(counts) if isinstance(counts, (str, Path)) else _write(counts, scratch, "cases.csv")
        if address := server or os.environ.get("ZIKA_URL"):
            return with_warnings(Server(address, language).forecast(path, round(population), keys))
        arguments = ["forecast", f"./{path.name}", "--population", str(round(population))]
        for key in keys:
            arguments += ["--fit", key]
        return with_warnings(_program.results_of(arguments, path.parent, language))


def _existing(path: str | Path) -> Path:
    if not os.path.isfile(path):
        raise InputError(f"there is no file '{path}'")
    return Path(path).absolute()


def _write(content: pd.DataFrame | str | Path, folder: str, name: str) -> Path:
    path = Path(folder, name).resolve()
    if Path(folder).resolve() not in path.parents:
        raise InputError(f"'{name}' must be a plain name, such as cases.csv")
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, (str, Path)):
        shutil.copyfile(_existing(content), path)
    else:
        holds_data = isinstance(content.index, (pd.DatetimeIndex, pd.PeriodIndex)) or any(content.index.names)
        content.to_csv(path, index=holds_data, index_label=None if any(content.index.names) else "date")
    return path


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=_plain)


def _plain(value: Any) -> Any:
    if hasattr(value, "strftime"):
        return value.strftime("%Y-%m-%d")
    if hasattr(value, "tolist"):
        return value.tolist()
    return dict(value) if isinstance(value, Mapping) else str(value)
