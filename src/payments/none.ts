import { UNPAID, type Payment } from "./payment.js";

export const none: Payment = { name: "none", summary: "No side payment", publish: () => UNPAID };
