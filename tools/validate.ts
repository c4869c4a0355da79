// npm run validate. Scores the public recordings and rewrites the tables of docs/validation.md.
import { readFileSync, writeFileSync } from "node:fs";
import { dataPath } from "./data-folder.js";
import { withParts } from "./page-parts.js";
import { readCase, readSurgeries } from "./validation/cases.js";
import { clips, epileptiform, suppression } from "./validation/detection.js";
import { entropies, openibis, ranking, subbands } from "./validation/papers.js";
import { restarts } from "./validation/restarts.js";

const PAGE = new URL("../docs/validation.md", import.meta.url);
const [folder = dataPath()] = process.argv.slice(2);

const cases = await readSurgeries(`${folder}/surgeries`);
const induction = await readCase(`${folder}/induction/propofol-induction.mat`);
const parts = {
  epileptiform: epileptiform(cases),
  clips: await clips(`${folder}/critical-care/patterns`),
  suppression: suppression(cases),
  subbands: subbands(cases),
  entropies: await entropies(cases, induction, `${folder}/awake`),
  ranking: ranking(cases),
  openibis: openibis(cases),
  restarts: restarts(cases),
};
console.log(Object.values(parts).join("\n\n"));
writeFileSync(PAGE, withParts(readFileSync(PAGE, "utf8"), parts));
