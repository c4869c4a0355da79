import { spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { cpuQuota, usableCores } from "../../sdk/pool/cpu-quota.js";
import { writeFiles } from "../embed/install.js";
import { scratchFolder } from "../support/command.js";

const folder = scratchFolder();

describe("a container's CPU quota", () => {
  const V1 = "5:cpuset:/other\n4:cpu,cpuacct:/docker/abc\n0::/\n";
  const v1 = (group, quota) => ({
    [`${group}/cpu.cfs_quota_us`]: `${quota}\n`,
    [`${group}/cpu.cfs_period_us`]: "100000\n",
  });

  it.each([
    ["version 2", "0::/\n", { "cpu.max": "150000 100000\n" }, 1.5],
    ["version 2, no limit", "0::/\n", { "cpu.max": "max 100000\n" }, Infinity],
    [
      "version 2, set on the pod",
      "0::/pod/app\n",
      { "pod/cpu.max": "25000 50000\n", "pod/app/cpu.max": "max 100000\n" },
      0.5,
    ],
    [
      "version 2, tighter within",
      "0::/pod/a:b\n",
      { "pod/cpu.max": "800000 100000\n", "pod/a:b/cpu.max": "300000 100000\n" },
      3,
    ],
    ["version 1, from the host", V1, { ...v1("cpu,cpuacct", -1), ...v1("cpu,cpuacct/docker/abc", 200_000) }, 2],
    ["version 1, mounted as the top", V1, v1("cpu", 400_000), 4],
    ["version 1, no limit", V1, { ...v1("cpu", -1), ...v1("cpu/other", 100_000) }, Infinity],
    ["damaged files", "0::/\n", { "cpu.max": "100000" }, Infinity],
    ["no control groups", undefined, {}, Infinity],
  ])("%s", (name, groups, files, cores) => {
    const root = join(folder, name);
    if (groups) writeFiles(root, { "proc/self/cgroup": groups });
    writeFiles(join(root, "sys/fs/cgroup"), files);
    expect(cpuQuota(root)).toBe(cores);
    expect(usableCores(root)).toBe(Math.min(availableParallelism(), Math.ceil(cores)));
  });
});

describe("under --max-old-space-size", () => {
  writeFiles(folder, {
    "heap.mjs": `import { getHeapStatistics } from "node:v8";
      export default { name: "heap", window: 1, compute: () => getHeapStatistics().heap_size_limit / 2 ** 20 };`,
    "app.mjs": `import { once } from "node:events";
      import { Worker } from "node:worker_threads";
      import { createPool } from "${new URL("../../dist/index.js", import.meta.url)}";
      const options = { plugins: ["${pathToFileURL(join(folder, "heap.mjs"))}"], measures: ["heap"], raw: true };
      const limits = [];
      for (const memoryLimit of [100, undefined]) {
        const pool = createPool({ threads: 1, memoryLimit });
        limits.push((await pool.score({ samples: Float64Array.from({ length: 1280 }, (_, n) => 20 * Math.sin(n)), sampleRate: 128 }, options)).channels[0].columns.heap[9]);
        await pool.close();
      }
      const own = new Worker('import("node:v8").then((v8) => import("node:worker_threads").then((threads) => threads.parentPort.postMessage(v8.getHeapStatistics().heap_size_limit / 2 ** 20)))', { eval: true, resourceLimits: { maxYoungGenerationSizeMb: 8 } });
      limits.push(...(await once(own, "message")));
      console.log(JSON.stringify(limits));`,
  });

  it.each([
    ["in NODE_OPTIONS", [], "--max-old-space-size=9000 --max_old_space_size=700"],
    ["on the command line", ["--max-old-space-size=700"], ""],
  ])("%s, memoryLimit holds, and the flag holds without it and afterwards", (_, flags, NODE_OPTIONS) => {
    const options = { cwd: folder, encoding: "utf8", env: { ...process.env, NODE_OPTIONS } };
    const { stdout, stderr } = spawnSync(process.execPath, [...flags, "app.mjs"], options);
    expect(stderr).toBe("");
    // The young generation comes on top.
    expect(JSON.parse(stdout).map((megabytes) => 100 * Math.floor(megabytes / 100))).toEqual([100, 700, 700]);
  });
});
