/** Why a unit did or did not leave its dispatch. Each sentence follows the unit's name. */
export const REASONS = {
  follows: "followed, as its strategy did not look for anything better",
  "no-gain": "followed, as it found no schedule that paid more",
  "gain-too-small": "followed, as it hoped for no more than the least gain worth deviating for",
  "lost-in-rehearsal": "followed, as its deviation would have gained too little at the real-time prices that it caused",
  "not-rehearsed": "followed, as the day's rehearsals went to units that hoped for more",
  "other-trial": "followed, as its owner gained more by taking out another unit",
  "cannot-follow": "could not truly run its dispatch, and ran the nearest schedule that it could",
  miss: "meant to follow, and missed its dispatch by control error",
  gains: "deviated, as that paid more at the day-ahead prices",
  "gains-in-rehearsal": "deviated, as that still paid more at the real-time prices that it expected to cause",
  chosen: "deviated, as its strategy chose another schedule",
} as const;

export type Reason = keyof typeof REASONS;
