// Runs the commands of docs/analysis.md as written. After a change to the scores, `npm run docs:analysis` renews the
// output that the page shows.
import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { CLI, scratchFolder } from "../support/command.js";
import { describeWith, sharedData } from "../support/needs.js";

const PAGE = fileURLToPath(new URL("../../docs/analysis.md", import.meta.url));
/** Commands and, where a block of text follows at once, what they print. */
const EXAMPLE = /```sh\n([^`]*)```\n(\n```text\n[^`]*```\n)?/g;

describeWith(["shared"], "docs/analysis.md", () => {
  const [folder, bin] = [scratchFolder(), scratchFolder()];
  const env = { ...process.env, PATH: bin + delimiter + process.env.PATH };
  const shell = (script) => execFileSync("sh", ["-ec", script], { cwd: folder, env, encoding: "utf8", stdio: "pipe" });

  it("has commands that run as written, and shows what they print", { timeout: 900_000 }, async () => {
    symlinkSync(CLI, join(bin, "eeg-depth"));
    symlinkSync(sharedData("surgeries"), join(folder, "surgeries"));
    const renewed = readFileSync(PAGE, "utf8").replace(EXAMPLE, (example, script, shown) => {
      const printed = shell(script);
      return shown ? `\`\`\`sh\n${script}\`\`\`\n\n\`\`\`text\n${printed}\`\`\`\n` : example;
    });
    expect(renewed).toMatch(/in 15 patients[\s\S]*\ndepth +rises/);
    await expect(renewed).toMatchFileSnapshot(PAGE);
  });
});
