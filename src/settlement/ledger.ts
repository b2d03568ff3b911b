import { TOLERANCE_MONEY } from "../market/tolerances.js";
import { netReceipts, PAYMENT_KINDS, type Account, type PaymentKind } from "./account.js";

/** "consumers" is the fixed load. A unit's name has a prefix, so that no name can pass for either of the others. */
export type Party = "operator" | "consumers" | `unit:${string}`;

export interface LedgerLine {
  readonly kind: PaymentKind | "bill";
  readonly payer: Party;
  readonly payee: Party;
  /** Positive. */
  readonly amount: number;
}

function book(ledger: LedgerLine[], kind: LedgerLine["kind"], payer: Party, payee: Party, amount: number): void {
  if (amount === 0) return;
  ledger.push(amount > 0 ? { kind, payer, payee, amount } : { kind, payer: payee, payee: payer, amount: -amount });
}

/** The operator pays every unit and bills the fixed load for the net. With no fixed load it is left with a deficit. */
export function buildLedger(units: readonly { name: string; account: Account }[], hasFixedLoad: boolean): LedgerLine[] {
  const ledger: LedgerLine[] = [];
  for (const { name, account } of units) {
    const party: Party = `unit:${name}`;
    for (const kind of PAYMENT_KINDS) book(ledger, kind, "operator", party, account[kind]);
  }
  if (!hasFixedLoad) return ledger;
  const turnover = ledger.reduce((total, { amount }) => total + amount, 0);
  const bill = units.reduce((total, { account }) => total + netReceipts(account), 0);
  book(ledger, "bill", "consumers", "operator", bill);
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
