// The package as users get it: built from a copy of the sources, and installed into apps outside the checkout.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** What `npm test` tells its children would point an inner npm back at the checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_config_local_prefix|npm_package_|GIT_|NODE_PATH$|NODE_ENV$)/.test(name),
  ),
);

/** Gives what a program printed. If it fails, the error holds all of that. */
export function run(cwd, program, ...args) {
  return promisify(execFile)(program, args, { cwd, env, maxBuffer: 1 << 28 }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
}

export const runTool = (cwd, name, ...args) => run(cwd, join(ROOT, "node_modules/.bin", name), ...args);

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
}

/** Packing builds afresh, which in the checkout would take dist away from the other suites. */
function copySources(folder) {
  cpSync(ROOT, folder, {
    recursive: true,
    filter: (path) => !/^(node_modules|dist|\.git)$/.test(relative(ROOT, path)),
  });
}

export async function packed(folder) {
  copySources(folder);
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  await run(folder, "npm", "pack");
  rmSync(join(folder, "node_modules"));
  const tarball = readdirSync(folder).find((name) => name.endsWith(".tgz"));
  return join(folder, tarball);
}

export async function gitUrl(folder) {
  copySources(folder);
  await run(folder, "git", "init");
  await run(folder, "git", "add", "--all");
  await run(
    folder,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "--message=Sources",
  );
  return `git+${pathToFileURL(folder)}`;
}

export async function install(app, spec) {
  writeFiles(app, { "package.json": { private: true, type: "module" } });
  cpSync(new URL("fingerprints.js", import.meta.url), join(app, "fingerprints.js"));
  await run(app, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", spec);
}
