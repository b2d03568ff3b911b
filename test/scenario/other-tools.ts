/** One invented two-bus market in each tool's format. The line carries 60 MW of the cheap unit's output. */
export const MATPOWER = `function mpc = two
% a comment with ] and 'quotes
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 0 0 0 0 1 1 0 230 1 1.1 0.9;
  2 1 95 0 5 0 1 1 0 230 1 1.1 0.9;
];
mpc.gen = [ 1 0 0 0 0 1 100 1 200 0; 2, 0, 0, 0, 0, 1, 100, 1, ...
  200, 10
  2 0 0 0 0 1 100 0 200 0 ];
mpc.gencost = [
  2 0 0 2 10 0 0 0;
  1 0 0 2 0 0 100 3000;
  2 0 0 2 1 0 0 0;
];
mpc.branch = [
  1 2 0 0.1 0 60 0 0 0 0 1 -360 360;
];
mpc.bus_name = { 'A; [1]'; 'B %' };
`;

const thermal = (bus, price) => ({
  Bus: bus,
  "Production cost curve (MW)": [0, 200],
  "Production cost curve ($)": [0, 200 * price],
  "Initial status (h)": 5,
  "Initial power (MW)": 0,
});

export const ucjl = (sections = {}, unit = {}) => ({
  Parameters: { Version: "0.4", "Time horizon (h)": 2 },
  Buses: { A: { "Load (MW)": 0 }, B: { "Load (MW)": [100, 40] } },
  Generators: { Cheap: { ...thermal("A", 10), ...unit }, Dear: thermal("B", 30) },
  "Transmission lines": {
    L: {
      "Source bus": "A",
      "Target bus": "B",
      "Susceptance (S)": 4,
      "Reactance (ohms)": 9,
      "Normal flow limit (MW)": 60,
    },
  },
  ...sections,
});

export const UCJL_EXTRAS = {
  "Storage units": {
    S: {
      ...{ Bus: "B", "Maximum level (MWh)": 10, "Initial level (MWh)": 10, "Charge cost ($/MW)": 0 },
      ...{ "Discharge cost ($/MW)": 1, "Maximum charge rate (MW)": 10, "Maximum discharge rate (MW)": 10 },
    },
  },
  "Price-sensitive loads": { P: { Bus: "A", "Revenue ($/MW)": [5, 50], "Demand (MW)": 7 } },
  Reserves: { r: { Type: "spinning", "Amount (MW)": 5, "Shortfall penalty ($/MW)": 900 } },
};

export const PYPSA = {
  "network.csv": "name,pypsa_version\nTwo,1.1.2\n",
  "snapshots.csv": ",snapshot,objective,stores\n0,2025-01-01 00:00:00,1.0,1.0\n1,2025-01-01 01:00:00,1.0,1.0\n",
  "buses.csv": "name,v_nom,x,y\nA,380,9.5,52\nB,220,,\n",
  "lines.csv": "name,bus0,bus1,x,s_nom,s_max_pu\n1,A,B,14.44,60,0.5\n",
  "transformers.csv": "name,bus0,bus1,x,s_nom\n1,A,B,0.1,1000\n",
  "generators.csv":
    "name,bus,p_nom,marginal_cost,committable,start_up_cost\nCheap,A,200,10,False,0\nDear,B,200,,True,5\nWind,B,10,-1,False,0\n",
  "generators-marginal_cost.csv": ",Dear\n0,30\n1,31\n",
  "generators-p_max_pu.csv": ",Wind\n0,0.0\n1,0.5\n",
  "storage_units.csv": "name,bus,p_nom,p_min_pu,inflow\nDear,B,1,0,1\n",
  "loads.csv": "name,bus,p_set\nBase,B,40\nPeak,B,0\n",
  "loads-p_set.csv": ",Peak\n0,61\n1,6\n",
};
