"""Run with the package installed, and the specstat command on the path."""

import os
import tempfile
import unittest
import warnings
from pathlib import Path
from unittest import mock

import mne
import numpy as np
import pandas
import requests
import scipy.signal
import scipy.stats

import specstat

EXAMPLES = Path(os.environ["SPECSTAT_EXAMPLES"])
random = np.random.default_rng(1)
mne.set_log_level("error")


def power(epochs):
    return scipy.signal.periodogram(epochs, 64, "hann")[1][..., 1:-1]


class Arrays(unittest.TestCase):
    def test_two_groups_in_volts_agree_with_scipy(self):
        a, b = 1e-6 * random.normal(size=(12, 64)), 2e-6 * random.normal(size=(15, 64))
        result = specstat.run("power-difference/mann-whitney", sampleRate=64, groups={"a": a, "b": b})
        want = scipy.stats.mannwhitneyu(power(a), power(b), method="exact")
        np.testing.assert_allclose(result["p"], want.pvalue, rtol=1e-9)
        self.assertEqual(str(result), result["sentence"])
        np.testing.assert_allclose(result.to_dataframe()["power.b"], power(b).mean(0), rtol=1e-9)

    def test_channels_are_an_axis_directly_and_as_a_job(self):
        x = random.normal(size=(3, 3, 64))
        request = dict(sampleRate=64, x=x, channels=["C3", "Cz", "C4"])
        for job in (False, True):
            table = specstat.run("power/estimate", job=job, **request).to_xarray()
            np.testing.assert_allclose(table["power"].sel(channel="C4"), power(x[:, 2]).mean(0), rtol=1e-9)

    def test_a_data_frame_keeps_its_names_and_a_missing_sample_warns(self):
        frame = pandas.DataFrame(random.normal(size=(640, 2)), columns=["left", "right"])
        frame.loc[5, "right"] = np.nan
        with self.assertWarnsRegex(specstat.SpecstatWarning, "missing sample"):
            result = specstat.run("power/estimate", frame, x="right", sampleRate=64, epochs={"seconds": 1})
        np.testing.assert_allclose(result["power"], power(frame["right"].to_numpy().reshape(10, 64)[1:]).mean(0))


class Mne(unittest.TestCase):
    def test_raw_keeps_names_units_positions_events_and_bad_marks(self):
        info = mne.create_info(["A", "B", "C", "eye"], 64, ["eeg", "eeg", "eeg", "eog"])
        raw = mne.io.RawArray(1e-6 * random.normal(size=(4, 1280)), info)
        places = {"A": [-0.05, 0, 0.05], "B": [0.05, 0, 0.05], "C": [0, 0.05, 0.05]}
        raw.set_montage(mne.channels.make_dig_montage(places, coord_frame="head"))
        raw.info["bads"] = ["C"]
        raw.set_annotations(mne.Annotations([0, 2.5], [10, 0.1], ["task", "BAD_blink"]))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            result = specstat.run("power/estimate", raw, channels="all", epochs={"during": "task", "seconds": 1})
        self.assertEqual((result["channels"], result["unit"], result["n"]), (["A", "B"], "uV", [9]))
        self.assertLess(result["layout"]["positions"]["A"][0], 0)
        kept = np.delete(1e6 * raw.get_data("B")[0, :640].reshape(10, 64), 2, 0)
        np.testing.assert_allclose(result["power"][1], power(kept).mean(0), rtol=1e-9)

    def test_epochs_give_what_their_file_gives_and_a_figure(self):
        raw = mne.io.read_raw_edf(EXAMPLES / "grip.edf", preload=True)
        epochs = mne.Epochs(raw, *mne.events_from_annotations(raw), tmin=0, tmax=0.996, baseline=None)
        request = dict(x="C3", y="FDI", frequencies=[20, 21])
        result = specstat.run("coherence/estimate", epochs["grip"], **request)
        # Recordings over the limit of a body are uploaded in parts.
        with mock.patch("specstat.client.MOST_INLINE_BYTES", 0):
            rule = {"event": "grip", "seconds": 1}
            want = specstat.run("coherence/estimate", EXAMPLES / "grip.edf", epochs=rule, **request)
        np.testing.assert_allclose(result["magnitude"], want["magnitude"], rtol=1e-6)
        self.assertTrue(result._repr_mimebundle_()["image/svg+xml"].startswith("<svg"))
        with tempfile.TemporaryDirectory() as folder:
            result.save(Path(folder, "a.png"))
            self.assertEqual(Path(folder, "a.png").read_bytes()[1:4], b"PNG")


class Service(unittest.TestCase):
    def test_a_refusal_is_an_exception_with_its_field(self):
        with self.assertRaisesRegex(specstat.SpecstatError, 'Did you mean "sampleRate"') as raised:
            specstat.run("power/rank", x=np.ones(9), sampelRate=9)
        self.assertEqual(raised.exception.field, "sampelRate")

    def test_methods_and_help_come_from_the_server(self):
        self.assertIn(specstat.methods()["power/rank"], specstat.describe("power/rank"))
        self.assertIn("background:", specstat.describe("power/rank"))

    def test_a_local_server_takes_only_its_own_key_and_stops(self):
        with specstat.Client() as client:
            self.assertEqual(requests.get(f"{client.url}/v1/recordings").status_code, 401)
        self.assertRaises(requests.ConnectionError, requests.get, f"{client.url}/health")

    def test_a_missing_command_says_how_to_install_it(self):
        with mock.patch.dict(os.environ, SPECSTAT_COMMAND="no-such-command"):
            self.assertRaisesRegex(specstat.SpecstatError, "npm install", specstat.Client)


if __name__ == "__main__":
    unittest.main()
