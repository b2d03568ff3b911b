import { createHash } from "node:crypto";
import { randomLcg, randomNormal } from "d3-random";

export interface Random {
  /** In [0, 1). */
  uniform(): number;
  /** Mean 0, standard deviation 1. */
  normal(): number;
}

/** The stream that belongs to a seed and a key, such as an agent and a day. No stream has state to store. */
export function randomStream(seed: number, ...key: readonly (string | number)[]): Random {
  let source: (() => number) | undefined;
  let gauss: (() => number) | undefined;
  const uniform = (): number => {
    source ??= randomLcg(
      createHash("sha256")
        .update(JSON.stringify([seed, ...key]))
        .digest()
        .readUInt32BE() /
        2 ** 32,
    );
    return source();
  };
  return { uniform, normal: () => (gauss ??= randomNormal.source(uniform)())() };
}
