"""Are two signals coupled, and which leads? From NumPy arrays."""

import numpy as np

import specstat

# 40 epochs × 500 samples, in volts. Both signals hold a 20 Hz rhythm, and y has it 10 ms after x.
random = np.random.default_rng(1)
time = np.arange(500) / 500
phase = random.uniform(0, 2 * np.pi, (40, 1))
x = 1e-5 * (np.cos(2 * np.pi * 20 * time + phase) + random.normal(size=(40, 500)))
y = 1e-5 * (np.cos(2 * np.pi * 20 * (time - 0.010) + phase) + random.normal(size=(40, 500)))
x[3, 100] = np.nan

result = specstat.run("coherence/spatial-signed-rank", sampleRate=500, x=x, y=y, frequencies={"min": 5, "max": 45})
print(result)

peak = np.nanargmax(result["magnitude"])
hertz = result["frequencies"][peak]
print(f"At {hertz:g} Hz, x leads y by {1000 * result['phase'][peak] / (2 * np.pi * hertz):.1f} ms.")
