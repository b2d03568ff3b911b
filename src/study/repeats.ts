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

/** A target tightens with the gap, or both clearings would stop at the same dispatch. */
export function atGap(settings: RunSettings, gap: number): RunSettings {
  const { targetGap } = settings;
  return { ...settings, gap, ...(targetGap && settings.gap > 0 && { targetGap: (targetGap * gap) / settings.gap }) };
}

export function repeatSettings(
  settings: RunSettings,
  { dispatch, tighter }: Repeat,
  { confirmGap }: Repeated,
): RunSettings {
  const own = tighter ? atGap(settings, Math.min(settings.gap, confirmGap!)) : settings;
  return { ...own, variant: settings.variant + dispatch };
}
