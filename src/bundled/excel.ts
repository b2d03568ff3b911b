export { default as readExcel } from "read-excel-file/node";
