// Studies from files: named as in BIDS, listed in a table, or as a table of values.
import { describe, expect, test } from "vitest";
import { findMethod, toCsv } from "../../core/index.ts";
import { folderWith, specstat } from "../cli/command-line.ts";
import { onFiles, range, recordingText } from "./people.ts";

const ids = range(6).map((s) => `sub-0${s}`);
const name = (id, entities) => `${id}_${entities}_eeg.csv`;
const files = Object.fromEntries(
  ids.flatMap((id) => [
    [name(id, "task-closed"), recordingText(`${id}c`, { rhythm: 2 })],
    [name(id, "task-open"), recordingText(`${id}o`)],
  ]),
);
const participants = `participant_id\tAge\tgroup\n${ids.map((id, s) => `${id}\t${20 + s * s}\t${"ab"[s % 2]}`).join("\n")}\nsub-99\tn/a\ta\n`;
const bids = { ...files, "participants.tsv": participants };
const common = { channels: "all", epochs: { seconds: 1 }, frequencies: [6, 10], resamples: 99 };
const request = { ...common, conditions: ["closed", "open"] };
const listed = {
  ...request,
  subjects: ids.map((id) => ({
    id,
    conditions: ["closed", "open"].map((task) => ({ recording: name(id, `task-${task}`) })),
  })),
  variables: { Age: range(6).map((s) => 20 + s * s), group: range(6).map((s) => "ab"[s % 2]) },
};
const design = { effect: "group", covariates: "Age" };
const numbers = ({ n, p, estimate, channels, frequencies, bands, times, pairs }) => ({
  n,
  p,
  estimate,
  channels,
  frequencies,
  bands,
  times,
  pairs,
});
const wanted = numbers(await onFiles("subjects/t", { ...listed, ...design }, files));
const without = (all, ...names) => Object.fromEntries(Object.entries(all).filter(([own]) => !names.includes(own)));
const renamed = (all, change) => Object.fromEntries(Object.entries(all).map(([own, text]) => [change(own), text]));
const table = [
  "subject;condition;file;group;Age",
  ...ids.flatMap((id, s) =>
    ["closed", "open"].map(
      (task) => `${id};${task};raw/${name(id, `task-${task}`).slice(4)};${"ab"[s % 2]};${20 + s * s},0`,
    ),
  ),
].join("\r\n");

describe("BIDS names", () => {
  test("give the subjects, and participants.tsv their variables", async () => {
    expect(numbers(await onFiles("subjects/t", { ...request, ...design }, bids))).toEqual(wanted);
  });

  test("give visits as conditions too", async () => {
    const visits = renamed(bids, (own) => own.replace(/task-(\w+?)_/, "ses-$1_task-rest_"));
    expect(numbers(await onFiles("subjects/t", { ...request, ...design }, visits))).toEqual(wanted);
  });

  test("pool runs, and report each subject in turn", async () => {
    const [runs, seen] = [{ ...files, [name("sub-02", "task-open_run-2")]: recordingText(1, { seconds: 3 }) }, []];
    const { subjects } = await onFiles("subjects/t", request, runs, { onSubject: ({ id }) => seen.push(id) });
    expect(subjects[2].epochs).toEqual([8, 11]);
    expect(seen).toEqual([...ids, undefined]);
  });
});

test("a table of files gives the same study", async () => {
  const sent = { ...renamed(files, (own) => own.slice(4)), "study.csv": table };
  expect(numbers(await onFiles("subjects/t", { ...common, ...design }, sent))).toEqual(wanted);
});

test.each([
  [{}],
  [{ frequencies: { bands: { alpha: [8, 12], theta: [4, 7] } } }],
  [{ pairs: "all", measure: "imaginary" }],
  [{ transform: { windowSeconds: 0.5 }, channels: undefined, x: "O1" }],
])("the table of subjects/estimate is read back as the same study, with %j", async (own) => {
  const estimate = await onFiles("subjects/estimate", { ...request, ...own }, bids);
  const again = await onFiles(
    "subjects/t",
    { ...design, resamples: 99 },
    { "values.csv": toCsv(findMethod("subjects/estimate"), estimate) },
  );
  expect(numbers(again)).toEqual(numbers(await onFiles("subjects/t", { ...request, ...own, ...design }, bids)));
});

describe("channels", () => {
  const withChannels = (channels) => ({
    ...files,
    [name("sub-03", "task-closed")]: recordingText("sub-03c", { rhythm: 2, channels }),
    [name("sub-03", "task-open")]: recordingText("sub-03o", { channels }),
  });

  test.each([{}, { pairs: "all", measure: "imaginary" }])("are matched by name in any order, with %j", async (own) => {
    const [plain, turned] = await Promise.all(
      [files, withChannels(["Cz", "O1"])].map((sent) => onFiles("subjects/t", { ...request, ...own }, sent)),
    );
    expect(turned.statistic.flat()).toEqual(plain.statistic.flat().map((t) => expect.closeTo(t, 9)));
  });

  test("that a subject lacks are left out, with that subject's name", async () => {
    const [plain, fewer] = await Promise.all(
      [files, withChannels(["Cz", "Pz"])].map((sent) => onFiles("subjects/t", request, sent)),
    );
    expect(fewer).toMatchObject({ channels: ["Cz"], statistic: [plain.statistic[1]] });
    expect(fewer.warnings).toEqual([{ code: "channels-left-out", message: expect.stringContaining('"O1" (sub-03)') }]);
  });
});

test.each(["power", "amplitude"])("a subject in mV has the %s that they would have in µV", async (measure) => {
  const inUnit = (seed, unit, factor) =>
    recordingText(seed, { channels: ["O1"] })
      .replace("O1", `O1 (${unit})`)
      .replace(/,(-?\d.*)/g, (_, value) => `,${value * factor}`);
  const [plain, mixed] = await Promise.all(
    [inUnit(2, "uV", 1), inUnit(2, "mV", 1e-3)].map((text) =>
      onFiles(
        "subjects/estimate",
        {
          ...common,
          measure,
          channels: undefined,
          subjects: [
            { id: 1, x: "O1 (uV)" },
            { id: 2, x: text.match(/O1 \(.V\)/)[0] },
          ],
        },
        { "sub-1_eeg.csv": inUnit(1, "uV", 1), "sub-2_eeg.csv": text },
      ),
    ),
  );
  expect([mixed.unit, mixed.warnings]).toEqual(["uV", []]);
  expect(mixed.estimate.flat()).toEqual(plain.estimate.flat().map((value) => expect.closeTo(value, 5)));
});

const values = (rows) => ({ "values.csv": `subject,condition,value\n${rows.join("\n")}` });

test.each([
  [request, without(bids, name("sub-04", "task-open")), 'Subject "sub-04" has no recording of task "open"'],
  [{ ...request, conditions: ["closed", "opn"] }, bids, 'Did you mean "open"'],
  [{ ...common, ...design }, bids, 'has the tasks "closed", "open"'],
  [request, { ...bids, [name("sub-01", "task-open_acq-mobile")]: recordingText(1) }, "are not runs of one recording"],
  [request, { ...bids, "participants.tsv": participants.replace("sub-02", "sub-2") }, 'has no row for "sub-02"'],
  [
    { ...request, effect: "Age" },
    { ...bids, "participants.tsv": participants.replace("\t21\t", "\t89+\t") },
    'subject "sub-01" has the text "89+"',
  ],
  [request, { ...bids, "participants.tsv": participants.replace("\t21\t", "\t") }, "2 cells on line 3"],
  [{ ...request, channels: ["O1", "O2"] }, bids, 'Subject "sub-00": '],
  [common, { "study.csv": table.replace(/\r\n[^\r]*$/, "") }, 'Subject "sub-05" has no condition "open"'],
  [
    { ...common, ...design },
    { "study.csv": table.replace(";a;", ";b;") },
    'subject "sub-00" has several values of "group"',
  ],
  [{}, values(["1,a,1", "1,b,2", "2,a,3"]), 'Subject "2" has no condition "b"'],
  [{}, values(["1,a,1", "2,a,2", "1,a,3"]), "Lines 2 and 4"],
  [{}, values(["1,a,1", "2,a,high"]), 'Line 3 of "values.csv" has "high"'],
])("bad files %# are refused by name", async (asked, sent, words) => {
  await expect(onFiles("subjects/t", asked, sent)).rejects.toThrow(words);
});

test("a subject who lacks a condition can be excluded", async () => {
  const answer = await onFiles("subjects/t", { ...request, exclude: "04" }, without(bids, name("sub-04", "task-open")));
  expect(answer).toMatchObject({ n: [5], excluded: [{ id: "sub-04", reason: "listed in exclude" }], warnings: [] });
});

describe("the command", () => {
  const flags =
    "--channels all --epochs.seconds 1 --frequencies 6,10 --resamples 99 --effect group --covariates Age --format json";
  const inFolders = renamed(bids, (own) => (own.startsWith("sub-") ? `${own.slice(0, 6)}/eeg/${own}` : own));

  test("takes a BIDS folder, with its sidecars and without its derivatives", async () => {
    const path = folderWith({ ...inFolders, [`derivatives/${name("sub-77", "task-open")}`]: "" });
    const { out, err } = await specstat("run subjects/t", [path()], "--conditions closed,open", flags);
    expect([numbers(JSON.parse(out)), err]).toEqual([wanted, ""]);
    const marked = folderWith({
      ...inFolders,
      "sub-02/eeg/sub-02_channels.tsv": "name\ttype\tunits\tstatus\nO1\tEEG\tuV\tgood\nCz\tEEG\tuV\tbad\n",
    });
    expect(
      JSON.parse((await specstat("run subjects/t", [marked()], "--conditions closed,open", flags)).out).channels,
    ).toEqual(["O1"]);
  });

  test("takes a table, whose files lie beside it, and will not write over it", async () => {
    const path = folderWith({ ...renamed(files, (own) => `raw/${own.slice(4)}`), "study.csv": table });
    const { out, err } = await specstat("run subjects/t", [path("study.csv")], flags);
    expect([numbers(JSON.parse(out)), err]).toEqual([wanted, ""]);
    const refused = await specstat("run subjects/t --subjects", [path("study.csv")], flags, "--out", [
      path("study.csv"),
    ]);
    expect(refused.err).toContain("would be lost");
  });

  test("says what to do with another kind of folder", async () => {
    expect((await specstat("run subjects/t", [folderWith({ "a.csv": "" })()])).err.replace(/\s+/g, " ")).toContain(
      "subject, condition and file",
    );
  });
});
