// Equation (19) as the paper prints it, with rho' = 0 and a multiplier of 2. It divides by the multiplier's norm where it
// should divide by the square, so it pays twice the lost opportunity. `uplift verify` must reject it.
const MULTIPLIER = 2;

export default {
  name: "printed-repair",
  publish({ dispatch, lostOpportunity }) {
    const rhoAtDispatch = (-lostOpportunity * MULTIPLIER) / Math.abs(MULTIPLIER);
    const follows = (schedule) =>
      ["on", "outputMw", "reserveMw"].every((field) =>
        dispatch[field].every((value, t) => Math.abs(value - schedule[field][t]) <= 1e-6),
      );
    return { at: (schedule) => ({ uplift: follows(schedule) ? -MULTIPLIER * rhoAtDispatch : 0, amendment: 0 }) };
  },
};
