// npm run validate [-- DATA_FOLDER]. Scores the public recordings and rewrites the tables of docs/validation.md.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readCase, readSurgeries } from "./validation/cases.js";
import { TABLES } from "./validation/tables.js";

const fromHere = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const PAGE = fromHere("../docs/validation.md");
const data = process.argv[2] ?? fromHere("../../shared/data");

const cases = await readSurgeries(join(data, "surgeries"));
const induction = await readCase(join(data, "induction/propofol-induction.mat"));
let page = readFileSync(PAGE, "utf8");
for (const [name, tableOf] of Object.entries(TABLES)) {
  const place = new RegExp(`(<!-- table: ${name} -->\n).*?(<!-- end -->)`, "s");
  if (!place.test(page)) throw new Error(`${PAGE} has no place for the table ${name}.`);
  const table = tableOf(cases, induction);
  console.log(`${table}\n`);
  page = page.replace(place, (_, opening, closing) => `${opening}${table}\n${closing}`);
}
writeFileSync(PAGE, page);
