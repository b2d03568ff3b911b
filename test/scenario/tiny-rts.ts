/** An invented system in RTS-GMLC's layout. */
const starts = ["Cold", "Warm", "Hot"].map((start) => `Start Time ${start} Hr,Start Heat ${start} MBTU`);
const points = [0, 1, 2, 3].map((k) => `Output_pct_${k},${k === 0 ? "HR_avg_0" : `HR_incr_${k}`}`);

export const tinyRts = {
  "RTS_Data/SourceData/gen.csv": `GEN UID,Unit Type,PMin MW,PMax MW,Min Down Time Hr,Min Up Time Hr,Ramp Rate MW/Min,Fuel Price $/MMBTU,FOR,MTTR Hr,${starts},${points}
1_CC_1,CC,40,100,2.5,8,2,4,0.05,30,10,90,4,60,1,30,0.4,9000,0.6,7000,0.8,7500,1,8000
1_WIND_1,WIND,0,50,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0
`,
  "RTS_Data/SourceData/timeseries_pointers.csv": `Simulation,Category,Object,Parameter,Data File
DAY_AHEAD,Area,1,MW Load,../series/load.csv
DAY_AHEAD,Reserve,Spin_Up_R1,Requirement,../series/load.csv
DAY_AHEAD,Generator,1_WIND_1,PMax MW,../SERIES/wind.csv
`,
  "RTS_Data/series/load.csv": "Year,Month,Day,Period,1,Spin_Up_R1\n2020,1,1,1,70,2\n2020,1,1,2,80,2.4\n",
  "RTS_Data/series/wind.csv": "Year,Month,Day,Period,1_WIND_1\n2020,1,1,1,12\n2020,1,1,2,31.5\n",
};
