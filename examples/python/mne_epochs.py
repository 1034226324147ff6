"""Did the coupling of cortex and muscle change from rest to grip? From MNE epochs."""

from pathlib import Path

import mne
import numpy as np

import specstat

mne.set_log_level("error")
raw = mne.io.read_raw_edf(Path(__file__).parent.parent / "grip.edf", preload=True)
# MNE includes the sample at tmax. Without it an epoch lasts 1 s, and the bins fall on whole hertz.
epochs = mne.Epochs(raw, *mne.events_from_annotations(raw), tmin=0, tmax=1 - 1 / raw.info["sfreq"], baseline=None)

groups = {label: {"epochs": {"during": label}} for label in ("grip", "rest")}
band = {"min": 5, "max": 45}
result = specstat.run("coherence-difference/spatial-rank", epochs, x="C3", y="FDI", groups=groups, frequencies=band)
print(result)

peak = np.nanargmin(result["log10P"])
for group in result["groups"]:
    print(f"{group['label']}: coherency {group['magnitude'][peak]:.3f} at {result['frequencies'][peak]:g} Hz")
