// A payment: the day's loss or half the lost opportunity, whichever is more, for keeping the dispatched commitment.
//   uplift compare demo --days 3 --payment make-whole,examples/half-opportunity.mjs
export default {
  name: "half-opportunity",
  publish({ makeWhole, lostOpportunity, dispatch }) {
    const amount = Math.max(makeWhole, lostOpportunity / 2);
    const committed = (schedule) => schedule.on.every((on, t) => on === dispatch.on[t]);
    return {
      at: (schedule) => ({ uplift: committed(schedule) ? amount : 0, amendment: 0 }),
      // The best schedule either forgoes the payment, which is always tried, or is the best one that keeps it.
      respond: (side) => ({ schedules: [side.bestWithCommitment(dispatch.on)], exact: true }),
    };
  },
};
