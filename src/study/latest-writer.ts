/** Keeps a record on disk as it changes, with at most one write under way and one waiting. */
export class LatestWriter {
  private last: Promise<void> = Promise.resolve();
  private waiting = false;

  constructor(private readonly write: () => Promise<void>) {}

  /** A write that fails here is made good, or fails again, in `flush`. */
  changed(): void {
    if (this.waiting) return;
    this.waiting = true;
    this.last = this.last.then(() => {
      this.waiting = false;
      return this.write().catch(() => {});
    });
  }

  async flush(): Promise<void> {
    await this.last;
    await this.write();
  }
}
