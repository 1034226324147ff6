// Small files in vendors' layouts. Each holds `emg` at 1000 Hz, or at the rate that its device has.
export const emg = Array.from({ length: 40 }, (_, i) => (((i * 37) % 23) * 8 - 87) / 64);
const rows = (row, values = emg) => values.map((value, i) => row(value, i));
const text = (...lines) => lines.flat().join("\r\n");
const slow = (i, cells) => (i < 5 ? cells : cells.replace(/[^,]+/g, ""));

const labChartBlock = (values, comment) => [
  "Interval=\t1 ms",
  "ExcelDateTime=\t4.5e+04\t07/17/25 15:34:45.69",
  "ChannelTitle=\tFlex\tForce",
  "Range=\t10.00 mV\t5 V",
  "UnitName=\t*\tN",
  "TopValue=\t*\t148.52",
  ...rows((value, i) => `${i / 1000}\t${value}\t${i}.5${i === 3 ? comment : ""}`, values),
];
const discover = [
  "Application:, Trigno Discover (2.1.0.7)",
  "Date/Time:, 1/2/2026 10:00",
  "Collection Length (seconds):, 1",
];
const device = (position, column) => ({ position, column, label: column.slice(2), "sampling rate": 1000 });

export const EXPORTS = {
  biopac: text(
    ["grip.acq", "Recording on: 2025-02-21 11:05:38", "1 msec/sample", "2 channels", "Flex", "mV", "Ratio", ""],
    ["min,CH1,CH40,", ",40 samples,40 samples,"],
    rows((value, i) => `${(i / 60000).toPrecision(6)},${value},${i}.5,`),
  ),
  biopacUntimed: text(
    ["1 msec/sample", "2 channels", "Flex", "mV", "Ext", "mV", "CH1\tCH2\t", "40\t40\t"],
    rows((value, i) => `${value}\t${i}.5\t`),
  ),
  labChart: text(
    labChartBlock(emg.slice(0, 25), "\t#* go #2 squeeze, hard "),
    labChartBlock(emg.slice(25), "\t#* stop "),
  ),
  vicon: text(
    ["Events", "100", "Subject,Context,Name,Time (s),Description", "Patient_Name,Left,Foot Strike,0.12,", ""],
    ["Devices", "1000", ",,Trigno - Voltage,", "Frame,Sub Frame,VL,RF", ",,V,V"],
    rows((value, i) => `${11 + Math.floor(i / 10)},${i % 10},${value},${i}.5`),
    ["", "Devices", "100", ",,Plate - Force", "Frame,Sub Frame,Fz", ",,N", "11,0,1.5", "12,0,2.5", ""],
    ["Trajectories", "100", ",,Patient_Name:LASI,,", "Frame,Sub Frame,X,Y,Z", ",,mm,mm,mm", "11,0,1,2,3"],
  ),
  emgWorks: text(
    "X[s],Biceps: EMG 1,X[s],Biceps: ACC.X 1",
    rows((value, i) => `${i / 1000},${value},${i < 5 ? `${i / 125},${i}.5` : "0,0"}`),
  ),
  discover1: text(
    [...discover, "Biceps (11), , Triceps (12)", "sensor mode: 55, , sensor mode: 40"],
    "EMG 1 (1259Hz), ACC X (148Hz), EMG 1 (2000Hz)",
    rows((value, i) => `${value}, ${slow(i, `${i}.5`)}, ${i}.5`),
  ),
  discover2: text(
    [...discover, "Biceps (11), , , ", "sensor mode: 65, , , "],
    "EMG 1 Time Series (s), EMG 1 (mV), ACC X Time Series (s), ACC X (G)",
    [", 1000 Hz, , 125 Hz", ", 0.001 s, , 0.008 s, , Type, Name, Label, Time (s), , Pair"],
    rows(
      (value, i) =>
        `${i / 1000}, ${value}, ${slow(i, `${i / 125}, ${i}.5`)}, ${i ? "" : ", General, E1, go, 0.02, , "}`,
    ),
  ),
  delsysApi: text(
    ["(1)Avanti Sensor,", "EMG 1 (1925.926),ACC X (148.148)"],
    rows((value, i) => `${value},${slow(i, `${i}.5`)}`),
  ),
  openSignals: text(
    "# OpenSignals Text File Format. Version 1",
    `# ${JSON.stringify({ b: device(1, ["nSeq", "I1", "A2"]), a: device(0, ["nSeq", "I1", "A1"]) })}`,
    "# EndOfHeader",
    rows((value, i) => `${(i < 30 ? i : i + 3) % 16}\t0\t${value}\t${i % 16}\t0\t${i}\t`),
  ),
  bioSppy: text(
    ["# Simple Text Format", "# Sampling Rate (Hz):= 1000.00", "# Units:= mV", "# Labels:= Flex\tExt"],
    rows((value, i) => `${value}\t${i}.5`),
  ),
  brainFlow: text(
    rows((value, i) =>
      [i, value, ...new Array(20).fill(0), 1.7e9 + i / 249, i === 7 ? 3 : 0].map((cell) => cell.toFixed(6)).join("\t"),
    ),
  ),
};
