import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";
import noCycle from "./eslint-no-cycle.js";

/** The folders of src/. Each imports only from those before it. */
const layers = [
  "base",
  "market",
  "solver",
  "resources",
  "scenario",
  "clearing",
  "pricing",
  "payments",
  "settlement",
  "simulation",
  "runs",
  "paper",
  "study",
  "feed",
  "cli",
];

const forbid = (folders, message) => ({ regex: `^(\\.\\./)+(src/)?(${folders.join("|")})/`, message });
const highs = { regex: "^highs$", message: "Only src/solver imports highs." };

const layerRules = layers.map((layer, index) => {
  const later = layers.slice(index + 1);
  if (index < layers.indexOf("simulation")) later.push("agents");
  const patterns = later.length > 0 ? [forbid(later, `src/${layer} imports only from the folders before it.`)] : [];
  if (layer !== "solver") patterns.push(highs);
  return { files: [`src/${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

export default tseslint.config(
  { ignores: ["dist", "coverage"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts", "agents/**/*.ts", "bench/**/*.ts", "dashboards/**/*.{ts,tsx}"],
    plugins: { local: { rules: { "no-cycle": noCycle } } },
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error", "local/no-cycle": "error" },
  },
  { files: ["src/**", "agents/**"], ignores: ["src/cli/**"], rules: { "no-console": "error" } },
  { files: ["test/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
  ...layerRules,
  {
    files: ["agents/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            forbid(layers.slice(layers.indexOf("scenario")), "Agents know units and prices, not the operator."),
            highs,
          ],
        },
      ],
    },
  },
  {
    files: ["dashboards/**"],
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        {
          patterns: [
            { regex: "/src/(?!feed/protocol)", message: "The dashboard imports only the feed's protocol types." },
          ],
        },
      ],
    },
  },
);
