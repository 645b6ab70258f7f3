import io
import json
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from ._errors import ZikaWarning

# These hold names, even one such as "NA" or "007".
_NAME_COLUMNS = ("arm", "measure", "output", "parameter", "location", "target")
_DATE_COLUMNS = ("date", "first_date", "last_date", "reference_date", "target_end_date")


class Results(Mapping[str, pd.DataFrame]):
    """A job's tables, by the names of their files: `results["bands"]`, `results["forecast"]` and so on."""

    def __init__(self, files: Mapping[str, bytes]) -> None:
        self._files = dict(files)
        self.record: dict[str, Any] = json.loads(files["run.json"])

    def __getitem__(self, name: str) -> pd.DataFrame:
        if f"{name}.csv" not in self._files:
            raise KeyError(f"this job has no table '{name}'; choose from {', '.join(self)}")
        text = io.BytesIO(self._files[f"{name}.csv"])
        types = dict.fromkeys(_NAME_COLUMNS + _DATE_COLUMNS, str)
        table = pd.read_csv(text, dtype=types, keep_default_na=False, na_values=[""], float_precision="round_trip")
        for column in table.columns.intersection(_DATE_COLUMNS):
            table[column] = pd.to_datetime(table[column])
        for column in table.columns.intersection(_NAME_COLUMNS):
            table[column] = table[column].map(_unguarded, na_action="ignore")
        return table.rename(columns=_unguarded)

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(name.removesuffix(".csv") for name in self._files if name.endswith(".csv")))

    def __len__(self) -> int:
        return len(list(iter(self)))

    def __repr__(self) -> str:
        return f"<Results of {self.record['name']}: {', '.join(self)}>"

    def save(self, folder: str | Path) -> Path:
        """Writes every result file, and returns the path of the report."""
        for name, content in self._files.items():
            path = Path(folder, name)
            if Path(folder).resolve() in path.resolve().parents:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content)
        return Path(folder, "report.html")


def with_warnings(files: Mapping[str, bytes]) -> Results:
    results = Results(files)
    record = results.record
    texts = [line for line, finding in zip(record["warnings"], record["findings"]) if finding["severity"] == "warning"]
    if record["failed"]:
        texts.append(f"{record['failed']} members failed, and are left out; see record['failures']")
    for text in texts:
        warnings.warn(text, ZikaWarning, stacklevel=3)
    return results


def _unguarded(name: str) -> str:
    """The files put an apostrophe before a name that a spreadsheet would run."""
    return name[1:] if name.startswith(("'=", "'+", "'-", "'@")) else name
