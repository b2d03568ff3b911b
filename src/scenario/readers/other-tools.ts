// Names the files of tools whose formats are not read, so that they do not fail as a damaged file of another kind.
import { InputError } from "../../base/input-error.js";
import { isRecord } from "../json.js";

const AS_MATPOWER = "Save it as a MATPOWER .m case with generator costs.";
const AS_PYPSA_CSV = "Write it with PyPSA's export_to_csv_folder, and give that folder.";
const AS_TABLES = "Export its units and demand as CSV, and use uplift init FOLDER --units FILE --demand FILE.";

type Known<Sign> = readonly (readonly [sign: Sign, what: string, remedy: string])[];

const FILES: Known<RegExp> = [
  [/\.(nc|nc4|h5|hdf5?)$/, "a netCDF or HDF5 file, as PyPSA writes", AS_PYPSA_CSV],
  [/\.mat$/, "a binary MATLAB file, such as a MATPOWER case", "Write it as a .m file with MATPOWER's savecase."],
  [/\.(raw|rawx|sav|rop)$/, "a PSS/E file", AS_MATPOWER],
  [/\.(pwb|aux)$/, "a PowerWorld file", AS_MATPOWER],
  [/\.epc$/, "a PSLF file", AS_MATPOWER],
  [/\.(pfd|dgs)$/, "a PowerFactory file", AS_MATPOWER],
  [/\.dss$/, "an OpenDSS file", AS_MATPOWER],
  [/\.(uct|ucte|cdf)$/, "a UCTE or IEEE power-flow file", AS_MATPOWER],
  [/\.(xml|rdf|xiidm)$/, "an XML model, such as PLEXOS's or CIM's", AS_TABLES],
  [/\.(gms|gdx)$/, "a GAMS file", AS_TABLES],
  [/\.dat$/, "an AMPL, Pyomo or Egret data file", AS_TABLES],
  [/\.(lp|mps)$/, "a solver's model", "Give the data from which it was built."],
  [/\.(zip|tar|tgz|7z|bz2|xz|zst)$/, "an archive", "Unpack it, and give the file or folder inside."],
];

/** By keys that a JSON file has at its top. */
const JSON_FILES: Known<readonly string[]> = [
  [["elements", "system"], "an Egret or Prescient model", "Convert it to pglib-uc's format."],
  [["_module", "_class"], "a pandapower network", AS_MATPOWER],
  [["baseMVA", "bus", "gen"], "a PowerModels.jl case", AS_MATPOWER],
  [["data_format_version", "data"], "a Sienna (PowerSystems.jl) system", AS_TABLES],
  [["network", "time_series_input"], "a GO Competition case", AS_TABLES],
  [["Is on"], "a solution of UnitCommitment.jl", "Give the instance that it solves."],
];

/** By a name that a folder holds. */
const FOLDERS: Known<RegExp> = [
  [/^(generators_data\.csv|generators_variability\.csv|run\.jl)$/, "a GenX case", AS_TABLES],
  [/^powerplant_units\.csv$/, "an ASSUME scenario", AS_TABLES],
  [/^study\.antares$/, "an Antares study", AS_TABLES],
  [/^(gen_info|generation_projects_info)\.csv$/, "a Switch model", AS_TABLES],
  [/^timeseries_pointers\.csv$/, "RTS-GMLC's SourceData alone", "Give the folder that holds RTS_Data."],
];

function refuse<Sign>(known: Known<Sign>, fits: (sign: Sign) => boolean, file: string): void {
  const [, what, remedy] = known.find(([sign]) => fits(sign)) ?? [];
  if (what) throw new InputError({ file, message: `looks like ${what}, which is not read`, remedy });
}

export function refuseOtherFile(file: string): void {
  refuse(FILES, (ending) => ending.test(file.toLowerCase().replace(/\.gz$/, "")), file);
}

export function refuseOtherJson(json: unknown, file: string): void {
  refuse(JSON_FILES, (keys) => isRecord(json) && keys.every((key) => key in json), file);
}

/** A folder with a demand table of its own is the user's, whatever else it holds. */
export function refuseOtherFolder(folder: string, names: readonly string[]): void {
  if (names.some((name) => /^(demand|load)\.\w+$/i.test(name))) return;
  refuse(FOLDERS, (sign) => names.some((name) => sign.test(name.toLowerCase())), folder);
}
