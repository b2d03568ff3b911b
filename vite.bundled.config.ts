// Libraries of which we use a small part are bundled into dist/src/bundled, so that users need not install them whole.
import { readdirSync, readFileSync } from "node:fs";
import { defineConfig } from "vite";

export default defineConfig({
  ssr: { noExternal: true },
  define: { "process.env.NODE_ENV": '"production"' },
  build: {
    ssr: true,
    target: "node20",
    minify: true,
    outDir: "dist/src/bundled",
    emptyOutDir: false,
    license: { fileName: "LICENSES.md" },
    rolldownOptions: {
      input: readdirSync("src/bundled").map((file) => `src/bundled/${file}`),
      output: {
        chunkFileNames: "[name].js",
        // ECharts's licence asks that its notice travel with it.
        postBanner: ({ name }) => (name === "echarts" ? `/*\n${readFileSync("node_modules/echarts/NOTICE")}*/` : ""),
      },
    },
  },
});
