import io
import json
import os
from pathlib import Path
from typing import Any, Callable, Iterator, Mapping, Union

import numpy as np

from .errors import SpecstatError

FORMATS = {".csv": "csv", ".svg": "svg", ".png": "png", ".vl.json": "vega-lite"}


def _as_array(column: Any) -> Any:
    """A null becomes NaN. A column of anything but numbers and flags stays as it is."""
    cells = np.array(column, dtype=object)
    kinds = {type(cell) for cell in cells.flat}
    if kinds == {bool}:
        return cells.astype(bool)
    return np.array(column, dtype=float) if kinds <= {bool, int, float, type(None)} else cells


class Result(Mapping[str, Any]):
    """An answer. It prints as its sentence, and `result["p"]` gives any field; a column is an array."""

    def __init__(self, answer: dict[str, Any], table: Mapping[str, list[str]], render: Callable[[str], bytes]) -> None:
        self.answer = answer
        self._table = table
        self._render = render

    def __getitem__(self, field: str) -> Any:
        is_column = field in (*self._table["columns"], "frequencies", "times")
        return _as_array(self.answer[field]) if is_column else self.answer[field]

    def __iter__(self) -> Iterator[str]:
        return iter(self.answer)

    def __len__(self) -> int:
        return len(self.answer)

    def __repr__(self) -> str:
        columns = [name for name in self._table["columns"] if name in self.answer]
        return str(self.answer.get("sentence", f"{self.answer['method']}: {', '.join(columns)}"))

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        """A notebook shows the figure, which has the sentence under it."""
        try:
            return {"text/plain": repr(self), "image/svg+xml": self._render("svg").decode()}
        except SpecstatError:
            return {"text/plain": repr(self)}

    def to_dataframe(self) -> Any:
        """A pandas DataFrame with one row a cell."""
        import pandas

        names = {name: str for name in ("channel", "x", "y", "band", "subject")}
        return pandas.read_csv(io.BytesIO(self._render("csv")), dtype=names, float_precision="round_trip")

    def to_xarray(self) -> Any:
        """An xarray Dataset over channel or pair, frequency or band, and time. A group's variables end in its label."""
        import xarray

        answer = self.answer
        axes = {
            "channel": answer.get("channels"),
            "pair": [f"{x}–{y}" for x, y in answer.get("pairs", [])],
            "band": [band["name"] for band in answer.get("bands", [])],
            "frequency": None if "bands" in answer else answer.get("frequencies"),
            "time": answer.get("times"),
        }
        coords = {name: labels for name, labels in axes.items() if labels}
        dims = [*coords] if "frequencies" in answer or "bands" in answer or "times" in answer else [*coords, "bin"]
        columns = {name: answer[name] for name in self._table["columns"] if name in answer}
        for index, group in enumerate(answer.get("groups", [])):
            own = [name for name in self._table["groupColumns"] if name in group]
            columns.update({f"{name}.{group.get('label', index)}": group[name] for name in own})
        arrays = {name: _as_array(column) for name, column in columns.items()}
        variables = {
            name: ([*dims, *(f"{name}_{axis}" for axis in range(array.ndim - len(dims)))], array)
            for name, array in arrays.items()
        }
        attrs = {field: answer[field] for field in ("method", "sentence", "unit", "n") if field in answer}
        return xarray.Dataset(variables, coords, attrs)

    def save(self, path: Union[str, "os.PathLike[str]"]) -> None:
        """Writes the figure (.svg, .png, .vl.json), the table (.csv) or the whole answer (.json)."""
        name = os.fspath(path).lower()
        found = [form for ending, form in FORMATS.items() if name.endswith(ending)]
        if not found and not name.endswith(".json"):
            raise SpecstatError(f"{path} gives no format. End it in .json or one of {', '.join(FORMATS)}.")
        Path(path).write_bytes(self._render(found[0]) if found else json.dumps(self.answer).encode())
