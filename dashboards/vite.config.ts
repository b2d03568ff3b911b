import { defineConfig } from "vite";

export default defineConfig({
  base: "./",
  build: { outDir: "../dist/dashboards", emptyOutDir: true, chunkSizeWarningLimit: 800, modulePreload: false },
});
