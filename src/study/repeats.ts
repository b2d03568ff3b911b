// A study's runs are repeated on other near-optimal dispatches, and at a tighter gap.
import type { RunSettings } from "../scenario/settings.js";

export interface Repeat {
  /** 0 is the usual one. */
  readonly dispatch: number;
  /** At the study's `confirmGap`. */
  readonly tighter: boolean;
}

export interface Repeated {
  readonly dispatches?: number;
  readonly confirmGap?: number;
}

/** The first is the one whose figures are shown: the usual dispatch at the tightest gap. */
export function repeatsOf({ dispatches = 1, confirmGap }: Repeated): Repeat[] {
  return (confirmGap === undefined ? [false] : [true, false]).flatMap((tighter) =>
    Array.from({ length: dispatches }, (_, dispatch) => ({ dispatch, tighter })),
  );
}

/** A run at the tighter gap still aims for its target where that is tighter yet, so it is never the looser of the two. */
export function repeatSettings(
  settings: RunSettings,
  { dispatch, tighter }: Repeat,
  { confirmGap }: Repeated,
): RunSettings {
  const gap = tighter ? Math.min(settings.gap, confirmGap!) : settings.gap;
  const { targetGap, ...rest } = settings;
  return { ...(tighter && targetGap! >= gap ? rest : settings), gap, variant: settings.variant + dispatch };
}
