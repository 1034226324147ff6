"""SciPy's and MNE's side of the comparisons. Each task gives the work to time, and a reader of its result."""
import os
import sys
import time
from unittest import mock

import numpy as np
import scipy
import scipy.fft
import scipy.signal
import scipy.sparse
import scipy.stats

TASK = os.environ["BENCH_TASK"]
if TASK in ("welch", "multitaper"):
    version = f"SciPy {scipy.__version__}"
else:
    import mne

    mne.set_log_level("error")
    version = f"MNE {mne.__version__}"
if TASK == "pairs":
    import mne_connectivity

    version = f"mne-connectivity {mne_connectivity.__version__}"
print(f"{version}, NumPy {np.__version__}", flush=True)


def epochs(name, samples):
    values = np.fromfile(name).reshape(-1, samples)
    return values - values.mean(axis=1, keepdims=True)


def wavelets(data, rate, frequencies, step, output):
    return mne.time_frequency.tfr_array_morlet(
        data, rate, frequencies, n_cycles=7, zero_mean=False, decim=step, output=output
    )


def morlet():
    data = np.stack([epochs("x0", 8192), epochs("y0", 8192)], axis=1)

    def work():
        z = wavelets(data, 1000, 4 + 2.0 * np.arange(50), 16, "complex")
        power = (z.real**2 + z.imag**2).sum(axis=0)
        return np.abs((z[:, 0] * z[:, 1].conj()).sum(axis=0)) / np.sqrt(power[0] * power[1])

    return work, np.ravel


def welch():
    x, y = np.fromfile("x0"), np.fromfile("y0")
    return lambda: scipy.signal.coherence(x, y, 2048, nperseg=2048, noverlap=0), lambda result: result[1][1:-1]


def multitaper():
    x, tapers = epochs("x0", 1000), scipy.signal.windows.dpss(1000, 5, 9)

    def power(spectra):
        return 2 / 1000 * np.mean(np.abs(spectra) ** 2, axis=(0, 1))[1:-1]

    # One taper at a time stays in the cache, and is faster than all at once.
    return lambda: [scipy.fft.rfft(x * taper) for taper in tapers], power


def statistics_and_masses(result):
    t, clusters = result[:2]
    return np.append(t, sorted((t[cells].sum() for cells in clusters), key=abs, reverse=True))


def cluster():
    power = [wavelets(epochs(name, 512)[:, None], 256, 10.0 + np.arange(50), 4, "power") for name in ("x0", "x1")]
    groups = [np.log(group[:, 0]) for group in power]

    def work():
        return mne.stats.permutation_cluster_test(
            groups,
            threshold=scipy.stats.t.isf(0.025, 78),
            n_permutations=1001,
            stat_fun=lambda a, b: mne.stats.ttest_ind_no_p(a, b, equal_var=False),
            seed=1,
        )

    return work, statistics_and_masses


def pairs():
    data = np.fromfile("x0").reshape(120, 64, 500)
    measures = ["coh", "imcoh", "plv", "ppc", "wpli"]

    def work():
        # Its Hann taper is the symmetric one. With the periodic one the answers can be compared, in the same time.
        with mock.patch("numpy.hanning", lambda n: scipy.signal.get_window("hann", n)):
            return mne_connectivity.spectral_connectivity_epochs(
                data, method=measures, mode="fourier", sfreq=500, fmin=5, fmax=45
            )

    def by_pair(results):
        # Its x is the later channel of a pair.
        earlier, later = np.triu_indices(64, 1)
        signs = [-1 if measure == "imcoh" else 1 for measure in measures]
        return np.ravel([sign * result.get_data("dense")[later, earlier] for sign, result in zip(signs, results)])

    return work, by_pair


def across_subjects(threshold):
    """The values as subjects × bins × channels, and MNE's test of them."""
    values = np.fromfile("values0").reshape(20, 64, 40).transpose(0, 2, 1).copy()
    touching = np.eye(64)
    for channel in range(64):
        for step in (1, 8, 9) if channel % 8 < 7 else (8,):
            if channel + step < 64:
                touching[channel, channel + step] = touching[channel + step, channel] = 1
    # This is faster than the neighbours of every cell, from combine_adjacency.
    adjacency = scipy.sparse.coo_matrix(touching)
    return values, lambda: mne.stats.spatio_temporal_cluster_1samp_test(
        values, threshold=threshold, n_permutations=1001, adjacency=adjacency, seed=1
    )


def subject_cluster():
    _, work = across_subjects(scipy.stats.t.isf(0.025, 19))
    return work, lambda result: statistics_and_masses((result[0].T, [cells[::-1] for cells in result[1]]))


def subject_tfce():
    # MNE enhances by another formula, so only t can be compared.
    values, work = across_subjects(dict(start=0, step=0.2))
    return work, lambda _: mne.stats.ttest_1samp_no_p(values).T.ravel()


TASKS = [morlet, welch, multitaper, cluster, pairs, subject_cluster, subject_tfce]
timed, numbers = {task.__name__: task for task in TASKS}[TASK]()
for _ in sys.stdin:
    start = time.process_time()
    outcome = timed()
    ms = 1000 * (time.process_time() - start)
    numbers(outcome).tofile("answer")
    del outcome
    print(ms, flush=True)
