// What a recording holds.
import type { VNode } from "preact";
import type { Contents } from "../../worker/recordings/description.ts";
import { type Source, signalsIn } from "../form/situation.ts";
import { Warnings } from "../parts/notices.tsx";
import { Scroller } from "../parts/scroller.tsx";
import { count, counted } from "../wording.ts";

const NAMES_SHOWN = 8;

const rounded = (value: number): string => count(Number(value.toPrecision(5)));

function lengthOf({ samples, sampleRate, segments, trials }: Contents["channels"][number]): string {
  const whole = sampleRate ? `${rounded(samples / sampleRate)} s` : counted(samples, "value");
  return segments > 1 ? `${whole} in ${counted(segments, trials ? "trial" : "part")}` : whole;
}

function Names({ title, names }: { title: string; names: string[] }): VNode {
  return (
    <>
      <dt>{title}</dt>
      <dd>
        {names.slice(0, NAMES_SHOWN).map((name) => (
          <span key={name} class="chip">
            {name}
          </span>
        ))}
        {names.length > NAMES_SHOWN && ` and ${count(names.length - NAMES_SHOWN)} more`}
        {names.length === 0 && "none"}
      </dd>
    </>
  );
}

function Tables({ channels, events }: Contents): VNode {
  return (
    <Scroller label="Channels and events" class="short">
      <table>
        <thead>
          <tr>
            <th>Channel</th>
            <th>Unit</th>
            <th class="number">Hz</th>
            <th class="number">Length</th>
          </tr>
        </thead>
        <tbody>
          {channels.map((channel) => (
            <tr key={channel.name}>
              <th scope="row">{channel.name}</th>
              <td>{channel.kind === "signal" ? channel.unit : channel.kind}</td>
              <td class="number">{channel.sampleRate && rounded(channel.sampleRate)}</td>
              <td class="number">{lengthOf(channel)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {events.length > 0 && (
        <table>
          <thead>
            <tr>
              <th>Event</th>
              <th class="number">Count</th>
              <th class="number">First at (s)</th>
            </tr>
          </thead>
          <tbody>
            {events.map((event) => (
              <tr key={event.label}>
                <th scope="row">{event.label}</th>
                <td class="number">{count(event.count)}</td>
                <td class="number">{event.seconds.slice(0, 3).map(rounded).join("; ")}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Scroller>
  );
}

interface Props {
  source: Source;
  isExample: boolean;
  onRemove(): void;
}

export function RecordingContents({ source, isExample, onRemove }: Props): VNode {
  const { name, contents } = source;
  const [first] = signalsIn(source);
  const facts = [
    contents.format,
    first?.sampleRate && `${rounded(first.sampleRate)} Hz`,
    first && lengthOf(first),
    source.files.length === 0 && "stored",
    isExample && "simulated",
  ];
  return (
    <div class="recording">
      <div class="spread unwrapped">
        <strong>{name}</strong>
        <button type="button" class="quiet" aria-label={`Close ${name}`} onClick={onRemove}>
          Close
        </button>
      </div>
      <dl class="facts">
        <dt>File</dt>
        <dd>{facts.filter(Boolean).join(" · ")}</dd>
        <Names title="Channels" names={contents.channels.map((channel) => channel.name)} />
        <Names title="Events" names={contents.events.map((event) => `${event.label} × ${event.count}`)} />
      </dl>
      <Warnings warnings={contents.warnings} />
      <details>
        <summary>Every channel and event</summary>
        <Tables {...contents} />
      </details>
    </div>
  );
}
