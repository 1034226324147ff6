"""Writes further.json: what SciPy, statsmodels and MNE give for methods and options that the other suites leave out.

Run it from this folder. It reads its signals from rank.json and shares no code with specstat.
"""
import json

import mne
import numpy as np
import scipy
from scipy import signal, special, stats
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.multivariate import test_mvmean

SCIPY = f"SciPy {scipy.__version__}"
data = {name: np.array(value) for name, value in json.load(open("rank.json"))["signals"].items() if name != "holed"}
GRID = {"sampleRate": 100, "frequencies": {"min": 6, "max": 24}}
cases = []


def case(name, source, method, request, tolerance=1e-9, **expect):
    plain = json.loads(json.dumps({"request": request, "expect": expect}, default=lambda value: value.tolist()))
    cases.append({"name": name, "source": source, "route": f"/v1/{method}", "tolerance": tolerance, **plain})


def spectra(name, taper=signal.get_window("hann", 100), bins=slice(6, 25)):
    x = signal.detrend(data[name], type="constant")
    return np.fft.rfft(x * taper)[:, bins] * np.sqrt(2 / (100 * np.sum(taper**2)))


def cross(g):
    return spectra(f"x{g}") * spectra(f"y{g}").conj()


def power(name):
    return abs(spectra(name)) ** 2


def pairs(*groups):
    return [{"x": f"@x{g}", "y": f"@y{g}"} for g in groups]


def coherency(g):
    return cross(g).mean(0) / np.sqrt(power(f"x{g}").mean(0) * power(f"y{g}").mean(0))


def each_bin(compute, *arrays):
    return np.array([compute(*(a[:, i] for a in arrays)) for i in range(arrays[0].shape[1])]).T


def wrapped(angle):
    return np.angle(np.exp(1j * angle))


def ready(z):
    return {"re": z.real, "im": z.imag}


# Power
every = signal.welch(data["x1"], 100, "hamming", 100)[1].mean(0)
case(
    "0 Hz and Nyquist, Hamming",
    SCIPY,
    "power/estimate",
    {"sampleRate": 100, "x": "@x1", "frequencies": {"min": 0, "max": 50}, "transform": {"taper": "hamming"}},
    power=every,
)
p1 = power("x1")
case(
    "quantiles and the chi-square interval",
    SCIPY,
    "power/estimate",
    {**GRID, "x": "@x1", "quantiles": [0.1, 0.75], "interval": "chi-square"},
    quantiles=np.quantile(p1, [0.1, 0.75], axis=0).T,
    powerLower=48 * p1.mean(0) / stats.chi2.ppf(0.975, 48),
    powerUpper=48 * p1.mean(0) / stats.chi2.ppf(0.025, 48),
)
case(
    "bands",
    SCIPY,
    "power/estimate",
    {"sampleRate": 100, "x": "@x1", "frequencies": {"bands": {"a": [8, 12], "b": [13, 24]}}},
    power=[p1[:, 2:7].mean(), p1[:, 7:].mean()],
)
_, times, sliding = signal.spectrogram(data["x1"], 100, "hann", 40, 30)
case(
    "sliding window",
    SCIPY,
    "power/estimate",
    {
        "sampleRate": 100,
        "x": "@x1",
        "frequencies": {"min": 2, "max": 10},
        "transform": {"windowSeconds": 0.4, "stepSeconds": 0.1},
    },
    times=times,
    power=sliding.mean(0)[1:5],
)
exact = each_bin(lambda a, b: stats.wilcoxon(np.log(a / b), alternative="less", method="exact")[:], p1, power("y1"))
case(
    "exact, one-sided",
    SCIPY,
    "power-difference/wilcoxon",
    {**GRID, "groups": [{"x": "@x1"}, {"x": "@y1"}], "alternative": "less"},
    statistic=exact[0],
    p=exact[1],
)
linear = stats.ttest_ind(p1, power("x2"), equal_var=False)
case(
    "linear scale",
    SCIPY,
    "power-difference/t",
    {**GRID, "groups": [{"x": "@x1"}, {"x": "@x2"}], "scale": "linear"},
    statistic=linear.statistic,
    p=linear.pvalue,
)
few = [spectra(name, bins=slice(6, 9))[:n] for name, n in [("x1", 3), ("x2", 3), ("x3", 2)]]
enumerated = each_bin(
    lambda *g: stats.permutation_test(
        [abs(z) for z in g], lambda *s: stats.kruskal(*s).statistic, n_resamples=np.inf, alternative="greater"
    ).pvalue,
    *few,
)
case(
    "every relabelling",
    SCIPY,
    "power-difference/kruskal-wallis",
    {"groups": [{"x": ready(z)} for z in few]},
    p=enumerated,
)

# Bokil's test leaving out epochs, each leave-out value computed afresh
tapers = signal.windows.dpss(100, 3, 5)


def tapered(name):
    return np.stack([spectra(name, taper) for taper in tapers], 1)


def delta_x(a, b):
    m = [5 * len(a[0]), 5 * len(b[0])]
    x = [np.log((abs(g[0]) ** 2).mean((0, 1))) - special.digamma(k) + np.log(k) for g, k in zip([a, b], m)]
    return (x[0] - x[1]) / np.sqrt(special.polygamma(1, m[0]) + special.polygamma(1, m[1]))


def delta_y(a, b):
    v = [1 / (10 * len(g[0]) - 2) for g in (a, b)]
    c = [
        abs((x * y.conj()).sum((0, 1))) / np.sqrt((abs(x) ** 2).sum((0, 1)) * (abs(y) ** 2).sum((0, 1)))
        for x, y in (a, b)
    ]
    return (np.arctanh(c[0]) - v[0] - np.arctanh(c[1]) + v[1]) / np.sqrt(v[0] + v[1])


a, b = [[tapered(f"x{g}"), tapered(f"y{g}")] for g in (1, 3)]
for family, delta, groups in [("power", delta_x, [{"x": "@x1"}, {"x": "@x3"}]), ("coherence", delta_y, pairs(1, 3))]:
    whole = delta(a, b)
    first = np.var([24 * whole - 23 * delta([np.delete(s, i, 0) for s in a], b) for i in range(24)], 0, ddof=1) / 24
    second = np.var([15 * whole - 14 * delta(a, [np.delete(s, i, 0) for s in b]) for i in range(15)], 0, ddof=1) / 15
    df = (first + second) ** 2 / (first**2 / 23 + second**2 / 14)
    case(
        "leaving out epochs",
        f"pseudovalues, {SCIPY}",
        f"{family}-difference/jackknife",
        {**GRID, "groups": groups, "transform": {"type": "multitaper", "timeBandwidth": 3}},
        1e-7,
        statistic=whole,
        jackknifeVariance=first + second,
        p=2 * stats.t.sf(abs(whole) / np.sqrt(first + second), df),
    )

# Coherence
data["other"] = data["x2"][:24]
X, Y, G = spectra("x1"), spectra("y1"), spectra("other")
explained = each_bin(
    lambda x, y, g: 1 - np.linalg.lstsq(np.c_[x, g], y, rcond=None)[1][0] / np.sum(abs(y) ** 2), X, Y, G
)
case(
    "two predictors",
    f"least squares, {SCIPY}",
    "coherence/multiple",
    {**GRID, "x": "@x1", "y": "@y1", "given": ["@other"]},
    statistic=explained,
    p=stats.f.sf(explained / (1 - explained) * 22 / 2, 4, 44),
)
Xi, Yi = X - X.mean(0), Y - Y.mean(0)
induced = abs((Xi * Yi.conj()).sum(0)) ** 2 / (abs(Xi) ** 2).sum(0) / (abs(Yi) ** 2).sum(0)
case(
    "less the evoked response",
    "closed form",
    "coherence/parametric",
    {**GRID, "x": "@x1", "y": "@y1", "subtractEvoked": True},
    statistic=induced,
    p=(1 - induced) ** 22,
)
counts = np.array([24, 36, 15])[:, None]
z = np.arctanh([abs(coherency(g)) for g in (1, 2, 3)])
equality = 2 * ((counts * z**2).sum(0) - (counts * z).sum(0) ** 2 / 75)
total = [sum(f(g).sum(0) for g in (1, 2, 3)) for f in (cross, lambda g: power(f"x{g}"), lambda g: power(f"y{g}"))]
case(
    "as published",
    f"closed form, {SCIPY}",
    "coherence/pooled",
    {**GRID, "groups": pairs(1, 2, 3), "normalise": "none"},
    statistic=abs(total[0]) ** 2 / total[1] / total[2],
    equalityStatistic=equality,
    equalityP=stats.chi2.sf(equality, 2),
)
pooled = abs((counts * [coherency(g) for g in (1, 2, 3)]).sum(0) / 75) ** 2
case(
    "normalised",
    "closed form",
    "coherence/pooled",
    {**GRID, "groups": pairs(1, 2, 3)},
    statistic=pooled,
    p=(1 - pooled) ** 74,
)

x6, y6 = X[:6, :4], Y[:6, :4]
for name, measure in {
    "coherence": lambda z: abs(z.sum()),
    "imaginary": lambda z: abs(z.imag.sum()),
    "plv": lambda z: abs((z / abs(z)).sum()),
    "wpli": lambda z: abs(z.imag.sum()) / abs(z.imag).sum(),
}.items():
    p = each_bin(
        lambda x, y: stats.permutation_test(
            [np.arange(6)],
            lambda i: measure(x * y[i].conj()),
            permutation_type="pairings",
            n_resamples=np.inf,
            alternative="greater",
        ).pvalue,
        x6,
        y6,
    )
    case(
        f"every pairing, {name}",
        SCIPY,
        "coherence/permutation",
        {"x": ready(x6), "y": ready(y6), "statistic": name},
        p=p,
    )

x11, y11 = X[:11, :4], Y[:11, :4]
for name, difference in {
    "coherence": lambda x, y, i: np.arctanh(
        abs((x[i] * y[i].conj()).sum()) / np.linalg.norm(x[i]) / np.linalg.norm(y[i])
    ),
    "plv": lambda x, y, i: abs(np.exp(1j * np.angle(x[i] * y[i].conj())).mean()),
    "wpli": lambda x, y, i: abs((x[i] * y[i].conj()).imag.sum()) / abs((x[i] * y[i].conj()).imag).sum(),
}.items():
    p = each_bin(
        lambda x, y: stats.permutation_test(
            [np.arange(5), np.arange(5, 11)],
            lambda i, j: difference(x, y, i) - difference(x, y, j),
            n_resamples=np.inf,
            alternative="greater",
        ).pvalue,
        x11,
        y11,
    )
    groups = [{"x": ready(x11[rows]), "y": ready(y11[rows])} for rows in (slice(5), slice(5, 11))]
    case(
        f"every relabelling, {name}",
        SCIPY,
        "coherence-difference/permutation",
        {"groups": groups, "statistic": name, "alternative": "greater"},
        p=p,
    )

# Phase
angles = [np.angle(cross(g)) for g in (1, 2, 3)]
within = sum(abs(np.exp(1j * a).sum(0)) for a in angles)
r = within / 75
kappa = np.where(
    r < 0.53,
    2 * r + r**3 + 5 * r**5 / 6,
    np.where(r < 0.85, -0.4 + 1.39 * r + 0.43 / (1 - r), 1 / (r**3 - 4 * r**2 + 3 * r)),
)
f = (1 + 3 / (8 * kappa)) * 72 * (within - abs(np.exp(1j * np.concatenate(angles)).sum(0))) / (2 * (75 - within))
case(
    "three groups",
    f"closed form, {SCIPY}",
    "phase-difference/watson-williams",
    {**GRID, "groups": pairs(1, 2, 3)},
    statistic=f,
    p=stats.f.sf(f, 2, 72),
)


def sides(a, b):
    both, grid = np.r_[a, b], np.linspace(-np.pi, np.pi, 200001)
    arcs = abs(wrapped(both[:, None] - grid)).sum(0)
    median = stats.circmean(grid[arcs < arcs.min() + 1e-9], np.pi, -np.pi)
    return [[np.sum(wrapped(g - median) < 0), np.sum(wrapped(g - median) > 0)] for g in (a, b)]


tables = [sides(angles[0][:, i], angles[1][:, i]) for i in range(6)]
chi = np.array([stats.chi2_contingency(table, correction=False)[:2] for table in tables]).T
narrow = {"sampleRate": 100, "frequencies": {"min": 6, "max": 11}, "groups": pairs(1, 2)}
case(
    "chi-square",
    f"grid search, {SCIPY}",
    "phase-difference/fisher",
    {**narrow, "pMethod": "asymptotic"},
    statistic=chi[0],
    p=chi[1],
)
case(
    "exact",
    f"grid search, {SCIPY}",
    "phase-difference/fisher",
    narrow,
    p=[stats.fisher_exact(table)[1] for table in tables],
)

# Steady state
conditions = [spectra(name, bins=slice(8, 11))[:15] for name in ("x1", "x2", "x3")]
contrasts = each_bin(
    lambda a, b, c: [
        getattr(test_mvmean(np.c_[(b - a).real, (b - a).imag, (c - b).real, (c - b).imag]), field)
        for field in ("t2", "statistic", "pvalue")
    ],
    *conditions,
)
case(
    "paired",
    "statsmodels test_mvmean",
    "steady-state/manova",
    {"groups": [{"x": ready(z)} for z in conditions], "paired": True},
    statistic=contrasts[0],
    fRatio=contrasts[1],
    p=contrasts[2],
)
against = each_bin(lambda a: test_mvmean(np.c_[a.real, a.imag], [0.1, -0.05]).pvalue, conditions[0])
case(
    "against mu",
    "statsmodels test_mvmean",
    "steady-state/t2",
    {"x": ready(conditions[0]), "mu": {"re": 0.1, "im": -0.05}},
    p=against,
)

# Many tests
p = stats.ttest_ind(np.log(p1), np.log(power("x2"))).pvalue
case(
    "adjusted values",
    "statsmodels multipletests",
    "p-values/adjust",
    {"p": p, "correction": "bky"},
    pAdjusted=multipletests(p, 0.05, "fdr_tsbky")[1],
)
weighted = stats.combine_pvalues(p[:5], "stouffer", [1, 2, 3, 4, 5])
case(
    "weights",
    SCIPY,
    "p-values/combine",
    {"p": p[:5], "weights": [1, 2, 3, 4, 5]},
    statistic=[weighted[0]],
    p=[weighted[1]],
)

# The clusters themselves need no draws, so their masses must match MNE's exactly.
logs = [np.log(p1), np.log(power("x2"))]
t, clusters, _, _ = mne.stats.permutation_cluster_test(
    logs,
    stats.t.ppf(0.9, 58),
    2,
    stat_fun=lambda a, b: stats.ttest_ind(a, b, equal_var=False).statistic,
    out_type="indices",
    verbose=False,
)
masses = sorted((t[cluster].sum() for cluster in clusters), key=abs, reverse=True)

json.dump(
    {
        "signals": {name: data[name].tolist() for name in ["other"]},
        "signalsFrom": "rank",
        "clusterMasses": masses,
        "cases": cases,
    },
    open("further.json", "w"),
    separators=(",", ":"),
)
