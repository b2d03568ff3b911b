import { createHash } from "node:crypto";

/** In hexadecimal. */
export function sha256(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}

export function jsonHash(value: unknown): string {
  return sha256(JSON.stringify(value));
}
