import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Control, StatusMessage } from "../../../src/feed/protocol.js";
import { request, runPath, useAction } from "../feed/request.js";
import { Select } from "../forms/fields.js";
import { Failure, Notice } from "./notice.js";

const PACES = new Map([
  [0, "full speed"],
  [250, "4 days a second"],
  [1000, "1 day a second"],
  [3000, "1 day in 3 seconds"],
]);

function Buttons(props: {
  paused: boolean;
  paceMs: number;
  stop: string;
  takeFocus?: boolean;
  send(control: Control): void;
}): JSX.Element {
  const { paused, paceMs, stop, takeFocus, send } = props;
  const first = useRef<HTMLButtonElement>(null);
  useEffect(() => void (takeFocus && first.current?.focus()), []);
  const paces = PACES.has(paceMs) ? [...PACES] : [...PACES, [paceMs, `1 day in ${paceMs} ms`] as const];
  return (
    <>
      <button ref={first} class="steady" onClick={() => send({ action: paused ? "resume" : "pause" })}>
        {paused ? "Resume" : "Pause"}
      </button>
      <button onClick={() => send({ action: "step" })}>Step a day</button>
      <Select
        label="Pace"
        value={String(paceMs)}
        options={paces.map(([ms, text]) => [String(ms), text])}
        onChange={(ms) => send({ action: "pace", paceMs: Number(ms) })}
      />
      <button onClick={() => send({ action: "cancel" })}>{stop}</button>
    </>
  );
}

/** Steers runs that are going, all of them alike. */
export function LiveControls({ ids, status }: { ids: readonly string[]; status: StatusMessage }): JSX.Element {
  const { act, error } = useAction();
  // A day that has begun goes on to its end, so the run comes to rest some time after it is asked to.
  const [asked, setAsked] = useState<boolean>();
  useEffect(() => {
    if (asked === (status.state === "paused")) setAsked(undefined);
  }, [asked, status]);
  const send = (control: Control): void => {
    if (control.action !== "pace" && control.action !== "cancel") setAsked(control.action !== "resume");
    act(() => Promise.all(ids.map((id) => request(runPath(id, "control"), control))));
  };
  return (
    <>
      <Buttons paused={asked ?? status.state === "paused"} paceMs={status.paceMs ?? 0} stop="Cancel" send={send} />
      <Failure error={error} />
    </>
  );
}

/** For stored work that stopped before its end. `path` is that of its controls. */
export function Stopped({ state, what, path }: { state: string; what: string; path: string }): JSX.Element | null {
  const { act, busy, error } = useAction();
  if (!["unfinished", "cancelled", "failed"].includes(state)) return null;
  return (
    <>
      <Notice>
        {state === "unfinished"
          ? `This ${what} is not finished. If a command is still at it, its results appear here.`
          : `This ${what} ${state === "failed" ? "failed" : "was cancelled"}. What it had done is kept.`}{" "}
        <button disabled={busy} onClick={() => act(() => request(path, { action: "resume" }))}>
          Resume
        </button>
      </Notice>
      <Failure error={error} />
    </>
  );
}

export interface Replay {
  /** How many days to show, while it is replaying. */
  readonly shown?: number;
  readonly controls: JSX.Element;
}

/** Shows a stored run's days one by one, under the controls of a live run. */
export function useReplay(days: number): Replay {
  const [replay, setReplay] = useState<{ shown: number; paused: boolean; paceMs: number }>();
  const step = (): void =>
    setReplay((now) => (now && now.shown + 1 < days ? { ...now, shown: now.shown + 1 } : undefined));
  useEffect(() => {
    if (!replay || replay.paused) return;
    const timer = setTimeout(step, Math.max(replay.paceMs, 30));
    return () => clearTimeout(timer);
  }, [replay]);
  if (!replay) {
    const begin = (): void => setReplay({ shown: 1, paused: false, paceMs: 250 });
    return { controls: days > 1 ? <button onClick={begin}>Replay</button> : <></> };
  }
  const send = (control: Control): void => {
    if (control.action === "cancel") return setReplay(undefined);
    setReplay(
      (now) =>
        now && {
          ...now,
          ...(control.action === "pace" ? { paceMs: control.paceMs } : { paused: control.action !== "resume" }),
        },
    );
    if (control.action === "step") step();
  };
  return { shown: replay.shown, controls: <Buttons {...replay} stop="Skip to the end" takeFocus send={send} /> };
}

export function Progress(props: { state: string; done: number; of: number; noun: string }): JSX.Element {
  const { state, done, of, noun } = props;
  return (
    <div class="progress">
      <span class={`state ${state}`}>{state}</span>
      <span>
        {done} of {of} {of === 1 ? noun : `${noun}s`}
      </span>
      <progress value={done} max={of} aria-label={`${noun}s done`} />
    </div>
  );
}
