/** Scratch arrays for one best response, indexed by period. They are reused, so the inner loops allocate nothing. */
export class Workspace {
  /** Money per MW for the period: of output net of the reserve that it displaces, and of reserve. */
  readonly netPrice: Float64Array;
  readonly reservePrice: Float64Array;
  /** The best output at the net price, and the best profit, in an on-period with no start, stop or ramp. */
  readonly bestMw: Float64Array;
  /** The best output were it to displace no reserve. Set only where a limit on reserve can bind. */
  readonly unreservedMw: Float64Array;
  readonly profit: Float64Array;
  /** Sums of `profit` before each period. */
  readonly profitBefore: Float64Array;
  /** The first period from here that is forced on, or forced off; or the horizon. */
  readonly nextOn: Int32Array;
  readonly nextOff: Int32Array;
  /** The best profit from here to the end, were there no ramps: given a start here, still running here, or a stop here. */
  readonly fromStart: Float64Array;
  readonly fromRunning: Float64Array;
  readonly fromStop: Float64Array;
  /** The choices behind those: whether the run ends with this period, and the period of the next start (or -1). */
  readonly endsAtStart: Uint8Array;
  readonly endsRunning: Uint8Array;
  readonly restart: Int32Array;
  /** The best of `fromStart` that can be reached by waiting from here, and its period. */
  readonly fromWaiting: Float64Array;
  readonly waitUntil: Int32Array;
  /** The answer. */
  readonly on: Uint8Array;
  readonly outputMw: Float64Array;
  readonly reserveMw: Float64Array;

  constructor(readonly periods: number) {
    const size = periods + 1;
    this.netPrice = new Float64Array(size);
    this.reservePrice = new Float64Array(size);
    this.bestMw = new Float64Array(size);
    this.unreservedMw = new Float64Array(size);
    this.profit = new Float64Array(size);
    this.profitBefore = new Float64Array(size);
    this.nextOn = new Int32Array(size);
    this.nextOff = new Int32Array(size);
    this.fromStart = new Float64Array(size);
    this.fromRunning = new Float64Array(size);
    this.fromStop = new Float64Array(size);
    this.endsAtStart = new Uint8Array(size);
    this.endsRunning = new Uint8Array(size);
    this.restart = new Int32Array(size);
    this.fromWaiting = new Float64Array(size);
    this.waitUntil = new Int32Array(size);
    this.on = new Uint8Array(periods);
    this.outputMw = new Float64Array(periods);
    this.reserveMw = new Float64Array(periods);
  }
}
