export type RunControl =
  { readonly action: "pause" | "resume" | "step" | "cancel" } | { readonly action: "pace"; readonly paceMs: number };

/** Holds a run back before each day, as its controls ask. */
export class Pacer {
  private readonly cancelled = new AbortController();
  private steps = 0;
  private lastDayAt = -Infinity;
  private wake = (): void => {};

  /** `onPause` hears when the run really comes to rest, and when it goes on. */
  constructor(
    private paused: boolean,
    private paceMs: number,
    private readonly onPause: (resting: boolean) => void,
  ) {}

  get signal(): AbortSignal {
    return this.cancelled.signal;
  }

  control(control: RunControl): void {
    if (control.action === "cancel") this.cancelled.abort();
    else if (control.action === "pace") this.paceMs = control.paceMs;
    else {
      this.paused = control.action !== "resume";
      this.steps = control.action === "step" ? this.steps + 1 : 0;
    }
    this.wake();
  }

  async beforeDay(): Promise<void> {
    while (!this.signal.aborted && this.steps === 0) {
      const waitMs = this.lastDayAt + this.paceMs - performance.now();
      if (!this.paused && waitMs <= 0) break;
      this.onPause(this.paused);
      const timer = this.paused ? undefined : setTimeout(() => this.wake(), waitMs);
      await new Promise<void>((resolve) => (this.wake = resolve));
      clearTimeout(timer);
    }
    this.steps = Math.max(0, this.steps - 1);
    this.lastDayAt = performance.now();
    this.onPause(false);
  }
}
