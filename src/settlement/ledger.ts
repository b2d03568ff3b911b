import { TOLERANCE_MONEY } from "../market/tolerances.js";
import { netReceipts, PAYMENT_KINDS, type Account, type PaymentKind } from "./account.js";

/** "consumers" is the fixed load. A unit's name has a prefix, so that no name can pass for one of the others. */
export type Party = "operator" | "consumers" | "regulation" | `unit:${string}`;

/** The day's money that belongs to no unit. */
export interface SystemAccount {
  /** What load pays at its buses' day-ahead prices, less what units get at theirs. It goes back to consumers. */
  readonly congestionRent?: number;
  /** What the operator pays for the energy that covers control error; negative where it sells. */
  readonly regulation?: number;
  /** What fixed load pays at real-time prices for taking more than its forecast; negative where it took less. */
  readonly loadDifference?: number;
}

export interface LedgerLine {
  /** A "bill" is all that consumers owe apart from their other lines. */
  readonly kind: PaymentKind | keyof SystemAccount | "realTime" | "realTimeUplift" | "bill";
  readonly payer: Party;
  readonly payee: Party;
  /** Positive. */
  readonly amount: number;
}

function book(ledger: LedgerLine[], kind: LedgerLine["kind"], payer: Party, payee: Party, amount: number): void {
  if (amount === 0) return;
  ledger.push(amount > 0 ? { kind, payer, payee, amount } : { kind, payer: payee, payee: payer, amount: -amount });
}

function bookUnit(ledger: LedgerLine[], party: Party, account: Account): void {
  const { realTime } = account;
  for (const kind of PAYMENT_KINDS) {
    if (kind === "balancing" && realTime) {
      book(ledger, "realTime", "operator", party, realTime.energy + realTime.reserve);
      book(ledger, "realTimeUplift", "operator", party, realTime.uplift);
    } else book(ledger, kind, "operator", party, account[kind]);
  }
}

/** The operator pays every unit and bills the fixed load for the net. With no fixed load it is left with a deficit. */
export function buildLedger(
  units: readonly { name: string; account: Account }[],
  hasFixedLoad: boolean,
  { congestionRent = 0, regulation = 0, loadDifference = 0 }: SystemAccount = {},
): LedgerLine[] {
  const ledger: LedgerLine[] = [];
  for (const { name, account } of units) bookUnit(ledger, `unit:${name}`, account);
  book(ledger, "regulation", "operator", "regulation", regulation);
  book(ledger, "congestionRent", "operator", "consumers", congestionRent);
  book(ledger, "loadDifference", "consumers", "operator", loadDifference);
  if (!hasFixedLoad) return ledger;
  const turnover = ledger.reduce((total, { amount }) => total + amount, 0);
  const paid = units.reduce((total, { account }) => total + netReceipts(account), 0);
  book(ledger, "bill", "consumers", "operator", paid + regulation + congestionRent - loadDifference);
  const left = balanceOf(ledger, "operator");
  if (!(Math.abs(left) <= TOLERANCE_MONEY + 1e-12 * turnover)) {
    throw new Error(`The ledger does not sum to zero: the operator is left with ${left}.`);
  }
  return ledger;
}

/** What the party receives, less what it pays. */
export function balanceOf(ledger: readonly LedgerLine[], party: Party): number {
  return ledger.reduce(
    (net, { payer, payee, amount }) => net + (payee === party ? amount : 0) - (payer === party ? amount : 0),
    0,
  );
}
