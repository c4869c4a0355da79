import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { describe, expect, it } from "vitest";

/** A file imports from its own layer and from those before it. */
const LAYERS =
  `errors store bindings signal formats engine quality measures simulation scoring shape results analysis report pool
  archive viewer cli entries`.split(/\s+/);
/** Only these may import Node. */
const NODE_ONLY = [
  "sdk/analysis/study/files.ts",
  "sdk/archive/",
  "sdk/cli/",
  "sdk/formats/open-node.ts",
  "sdk/formats/sources/file.ts",
  "sdk/pool/cpu-quota.ts",
  "sdk/pool/heap-limit.ts",
  "sdk/formats/sources/object.ts",
  "sdk/pool/piscina.ts",
  "sdk/pool/serve.ts",
  "sdk/pool/shipped.ts",
  "sdk/pool/node.ts",
  "sdk/results/",
  "sdk/store/",
  "sdk/viewer/server.ts",
];

const files = ["bindings", "sdk"]
  .flatMap((root) => readdirSync(root, { recursive: true }).map((path) => `${root}/${path}`.replaceAll("\\", "/")))
  .filter((path) => path.endsWith(".ts") && !path.includes("/generated/"));

const imports = files.flatMap((file) =>
  [...readFileSync(file, "utf8").matchAll(/(?:from |import ?\(?)"([^"]+)"/g)].map(([, name]) => ({
    file,
    target: name.startsWith(".") ? posix.join(posix.dirname(file), name) : name,
  })),
);

const layerOf = (path) => (path.startsWith("bindings/") ? "bindings" : /^sdk\/(\w+)\//.exec(path)?.[1]);
const rankOf = (path) => LAYERS.indexOf(layerOf(path));

describe("imports", () => {
  it("are in folders whose place in the order is known", () => {
    expect(new Set(files.map(layerOf))).toEqual(new Set([...LAYERS, undefined]));
  });

  it("run one way", () => {
    expect(imports.filter(({ file, target }) => rankOf(target) > rankOf(file))).toEqual([]);
  });

  it("keep Node out of what browsers share", () => {
    const fromNode = imports.filter(({ target }) => target.startsWith("node:") || target === "piscina");
    expect(fromNode.length).toBeGreaterThan(0);
    expect(fromNode.filter(({ file }) => !NODE_ONLY.some((start) => file.startsWith(start)))).toEqual([]);
  });
});
