// Builds another commit of this repository, to run beside the present one.
import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const LAST_RELEASE = "1a6934a";

/** `--against=COMMIT` names it. */
export const OTHER_COMMIT = process.argv.find((given) => given.startsWith("--against="))?.split("=")[1] ?? LAST_RELEASE;

/** The path of that commit's command. It is built once, with its own dependencies. */
export function otherCommand(): string {
  const git = (...args: string[]): Buffer => execFileSync("git", args, { cwd: ROOT, maxBuffer: 1 << 30 });
  const hash = git("rev-parse", "--verify", `${OTHER_COMMIT}^{commit}`).toString().trim();
  const folder = join(ROOT, "node_modules/.cache/eeg-depth", hash);
  const finished = join(folder, "built");
  if (!existsSync(finished)) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    execFileSync("tar", ["-x", "-C", folder], { input: git("archive", hash) });
    execSync("npm ci", { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
    writeFileSync(finished, "");
  }
  return join(folder, "dist/cli.js");
}
