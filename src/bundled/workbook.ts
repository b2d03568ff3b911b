export { unzipSync } from "fflate";
export { SaxesParser } from "saxes";
