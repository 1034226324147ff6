"""Turns the objects in a request into files, so that samples travel as binary and keep what is known of them."""

import os
import re
import sys
from pathlib import Path
from typing import Any, Mapping

import numpy as np

from .errors import SpecstatError

SIDECAR = r"_(channels\.tsv|events\.tsv|(eeg|ieeg|meg|emg)\.json)"
# Fields whose items are requests of their own.
NESTED = ("groups", "conditions", "subjects")


class Recording:
    """The files of one recording, the main one first. `name` stands for it in the request."""

    def __init__(self, files: list[Path]) -> None:
        self.files = files
        self.name = files[0].name


def _is_a(value: Any, module: str, *names: str) -> bool:
    """Without importing the module: if it is not loaded, nothing can be of its classes."""
    return module in sys.modules and any(kind.__name__ in names for kind in type(value).__mro__)


def _with_companions(path: Path) -> list[Path]:
    if not path.is_file():
        raise SpecstatError(f"There is no file {path}.", "not-found", "recording")
    own = {".vhdr": r"\.(vmrk|eeg|dat)", ".ahdr": r"\.(amrk|eeg)", ".set": r"\.fdt"}.get(path.suffix.lower())
    patterns = [re.escape(path.stem) + own] if own else []
    if path.name.startswith("sub-"):
        patterns.append(re.escape(path.stem.rpartition("_")[0]) + SIDECAR)
    beside = sorted(path.parent.iterdir())
    return [path, *(file for file in beside if any(re.fullmatch(pattern, file.name) for pattern in patterns))]


def plain(value: Any) -> Any:
    """For `json.dumps`: what it does not know."""
    if isinstance(value, Recording):
        return value.name
    if _is_a(value, "pandas", "DataFrame"):
        return value.astype(object).where(value.notna(), None).to_dict("list")
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    raise SpecstatError(f"A {type(value).__name__} cannot be sent. Use an array, a DataFrame, an MNE object or a path.")


class Packer:
    """Writes into `folder`. `request` is what to send, with a `Recording` wherever a file's name goes."""

    def __init__(self, request: Mapping[str, Any], folder: Path) -> None:
        self.folder = folder
        self.recordings: list[Recording] = []
        # Files that the request does not name, such as those of a BIDS folder.
        self.unnamed: list[Path] = []
        self._known: dict[Any, Recording] = {}
        self._channels = request.get("channels")
        self._has_channels = self._channels is not None or request.get("pairs") is not None
        self._has_arrays = False
        self.request = self._packed(request)
        if self._has_arrays:
            self.request["read"] = {"axes": "trials-channels-time", **(request.get("read") or {})}

    def _path(self, ending: str) -> Path:
        return self.folder / f"data{len(self.recordings) + 1}{ending}"

    def _add(self, files: list[Path]) -> Recording:
        self.recordings.append(Recording(files))
        return self.recordings[-1]

    def _written(self, value: Any) -> list[Path]:
        if isinstance(value, (str, os.PathLike)):
            return _with_companions(Path(value).expanduser())
        if _is_a(value, "mne", "BaseRaw", "BaseEpochs"):
            path = self._path("_raw.fif" if _is_a(value, "mne", "BaseRaw") else "_epo.fif")
            value.save(path, fmt="double", verbose="error")
        elif not _is_a(value, "pandas", "DataFrame"):
            raise SpecstatError("A recording is a path, a DataFrame, or MNE's Raw or Epochs. Give an array as x.")
        elif all(kind.kind in "fiu" for kind in value.dtypes):
            path = self._path(".npz")
            columns: dict[str, Any] = {str(name): value[name].to_numpy(float, na_value=np.nan) for name in value}
            np.savez(path, **columns)
        else:
            path = self._path(".csv")
            value.to_csv(path, index=False)
        return [path]

    def _recording(self, value: Any) -> Any:
        if isinstance(value, (list, tuple)):
            return [self._recording(run) for run in value]
        if isinstance(value, str) and re.fullmatch(r"rec_[0-9a-f]{32}", value):
            return value
        key = Path(value).expanduser().resolve() if isinstance(value, (str, os.PathLike)) else id(value)
        if isinstance(key, Path) and key.is_dir():
            found = [*key.glob("participants.tsv"), *key.glob("task-*"), *key.glob("sub-*/**/sub-*")]
            self.unnamed += sorted(file for file in found if file.is_file())
            return None
        if key not in self._known:
            self._known[key] = self._add(self._written(value))
        return self._known[key]

    def _array(self, samples: Any, **named: Any) -> Recording:
        """`samples` is epochs × channels × samples."""
        self._has_arrays = True
        path = self._path(".npz")
        np.savez(path, data=np.asarray(samples, float), **named)
        return self._add([path])

    def _signal(self, value: Any, field: str) -> Any:
        if _is_a(value, "pandas", "Series"):
            value = value.to_numpy()
        if isinstance(value, Mapping) and "recording" in value:
            return {**value, "recording": self._recording(value["recording"])}
        if not isinstance(value, np.ndarray):
            return value
        if np.iscomplexobj(value):
            return {"re": value.real, "im": value.imag}
        if value.ndim not in (1, 2):
            raise SpecstatError(f"{field} has {value.ndim} axes. For many channels in x, set channels.", field=field)
        return {"channel": "0", "recording": self._array(np.atleast_2d(value)[:, np.newaxis])}

    def _channel_array(self, x: Any) -> Recording:
        names = self._channels if self._channels is not None and not isinstance(self._channels, str) else None
        if x.ndim not in (2, 3) or (names is not None and len(names) != x.shape[-2]):
            message = f"x has the shape {x.shape}. Send epochs × channels × samples, with one name for each channel."
            raise SpecstatError(message, "shape-mismatch", "x")
        labels = {} if names is None else {"ch_names": [str(name) for name in names]}
        return self._array(x if x.ndim == 3 else x[np.newaxis], **labels)

    def _item(self, value: Any) -> Any:
        if isinstance(value, Mapping):
            return self._packed(value)
        return self._packed({"x" if isinstance(value, np.ndarray) else "recording": value})

    def _items(self, field: str, value: Any) -> Any:
        if isinstance(value, Mapping):
            key = "id" if field == "subjects" else "label"
            return [{key: name, **self._item(item)} for name, item in value.items()]
        if isinstance(value, str):
            return value
        return [item if field == "conditions" and isinstance(item, str) else self._item(item) for item in value]

    def _packed(self, request: Mapping[str, Any]) -> dict[str, Any]:
        packed = {field: value for field, value in request.items() if value is not None}
        for field, value in list(packed.items()):
            if field == "recording":
                packed[field] = self._recording(value)
            elif field == "x" and self._has_channels and isinstance(value, np.ndarray) and np.isrealobj(value):
                packed["recording"] = self._channel_array(packed.pop("x"))
            elif field == "given" and isinstance(value, (list, tuple)):
                packed[field] = [self._signal(signal, field) for signal in value]
            elif field in ("x", "y", "given"):
                packed[field] = self._signal(value, field)
            elif field in NESTED:
                packed[field] = self._items(field, value)
        return packed
