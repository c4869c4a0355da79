import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { freePorts } from "./ports.js";

export const hasRedis = (): boolean => spawnSync("redis-server", ["--version"]).status === 0;

/** A redis-server of one's own on loopback, which keeps its data in `folder` and can be killed and started again. */
export async function startRedis(folder: string, more: Record<string, string | number> = {}) {
  const [port] = await freePorts(1);
  let server: ChildProcess;

  function start(): Promise<void> {
    const settings = { bind: "127.0.0.1", port, dir: folder, appendonly: "yes", appendfsync: "everysec", save: "" };
    server = spawn(
      "redis-server",
      Object.entries({ ...settings, ...more }).flatMap(([name, value]) => [`--${name}`, String(value)]),
    );
    return new Promise((resolve, reject) => {
      server.stdout?.on("data", (text) => /Ready to accept/.test(text) && resolve());
      server.on("error", reject).on("exit", () => reject(new Error("redis-server did not start")));
    });
  }

  async function kill(): Promise<void> {
    if (server.kill("SIGKILL")) await once(server, "exit");
  }

  await start();
  return { url: `redis://127.0.0.1:${port}`, start, kill };
}
