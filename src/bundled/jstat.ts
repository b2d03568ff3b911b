// @ts-expect-error jStat has no types
import jStat from "jstat";

export const studentt: { inv(probability: number, degreesOfFreedom: number): number } = jStat.studentt;
