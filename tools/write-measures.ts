// npm run docs:measures. Rewrites the tables of docs/measures.md.
import { readFileSync, writeFileSync } from "node:fs";
import { measureTables } from "./measure-tables.js";
import { withParts } from "./page-parts.js";

const PAGE = new URL("../docs/measures.md", import.meta.url);
writeFileSync(PAGE, withParts(readFileSync(PAGE, "utf8"), measureTables()));
