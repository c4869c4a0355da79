// npm run bench [-- SUITE... --quick --against=COMMIT]. Each file of suites/ exports `run`.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";

const suites = readdirSync(new URL("suites", import.meta.url)).map((file) => file.replace(/\.ts$/, ""));
/** These take an hour, and run only when named. */
const ON_REQUEST = ["soak"];
const asked = process.argv.slice(2).filter((argument) => !argument.startsWith("--"));
const unknown = asked.filter((name) => !suites.includes(name));
if (unknown.length > 0) throw new Error(`No suite ${unknown.join(", ")}. There are: ${suites.join(", ")}.`);

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of asked.length > 0 ? asked : suites.filter((name) => !ON_REQUEST.includes(name))) {
  console.log(`\n${name}`);
  try {
    const suite: { run(): Promise<void> | void } = await import(`./suites/${name}.js`);
    await suite.run();
  } catch (error) {
    console.error(`  failed: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  }
}
