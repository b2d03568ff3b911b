// Section VI's amendment with no repair: the whole lost opportunity for keeping to the dispatched commitment. It is right
// at marginal prices. At convex hull prices `uplift verify` must reject it.
export default {
  name: "unrepaired-commitment",
  publish: ({ dispatch, lostOpportunity }) => ({
    at: ({ on }) => ({
      uplift: 0,
      amendment: on.every((status, t) => status === dispatch.on[t]) ? lostOpportunity : 0,
    }),
  }),
};
