import type { Settings } from "../../scenario/settings.js";
import type { OfferPart } from "../events.js";

/** A part of an offer that fails the conduct test, and how to put it back to the reference. */
export type Failure<Kind> = readonly [part: OfferPart, restore: (offer: Kind) => Kind];

/** How the operator checks one kind of offer. `horizon` is the number of periods on offer. */
export interface Screen<Kind> {
  /** The offer with its energy cut to the cap, but never below the reference. The same object if it needs no cut. */
  capped(offer: Kind, reference: Kind, capPerMwh: number, horizon: number): Kind;
  /** All but capacity, which is tested over the owner's whole fleet. */
  failures(offer: Kind, reference: Kind, settings: Settings, horizon: number): Failure<Kind>[];
  withCapacity(offer: Kind, reference: Kind, horizon: number): Kind;
}
