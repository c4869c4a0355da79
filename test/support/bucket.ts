import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { S3 } from "@aws-sdk/client-s3";
import { freePorts } from "./ports.js";

const LOOPBACK = "127.0.0.1";
const PARTS = ["master", "volume", "filer", "s3"];
const START_MS = 120_000;
export const KEYS = { accessKeyId: "owner-key", secretAccessKey: "owner/secret" };
/** May read, and may neither list nor write. */
export const READER_KEYS = { accessKeyId: "reader-key", secretAccessKey: "reader/secret" };

/** All of the client's settings, so that it looks for no credentials and no host elsewhere. */
export function bucketEnvironment(endpoint: string, keys = KEYS): NodeJS.ProcessEnv {
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("AWS_"))),
    AWS_ENDPOINT_URL: endpoint,
    AWS_ACCESS_KEY_ID: keys.accessKeyId,
    AWS_SECRET_ACCESS_KEY: keys.secretAccessKey,
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
  };
}

function identity(keys: typeof KEYS, actions: string[]): object {
  const credentials = [{ accessKey: keys.accessKeyId, secretKey: keys.secretAccessKey }];
  return { name: keys.accessKeyId, credentials, actions };
}

async function serverSettings(folder: string): Promise<Record<string, string | number | boolean>> {
  const listeners = PARTS.flatMap((part) => [`${part}.port`, `${part}.port.grpc`]);
  const ports = await freePorts(listeners.length);
  const identities = [identity(KEYS, ["Admin", "Read", "List", "Write"]), identity(READER_KEYS, ["Read"])];
  writeFileSync(join(folder, "keys.json"), JSON.stringify({ identities }));
  mkdirSync(join(folder, "data"));
  return {
    ...Object.fromEntries(listeners.map((name, index) => [name, ports[index]])),
    ip: LOOPBACK,
    "ip.bind": LOOPBACK,
    "s3.ip.bind": LOOPBACK,
    "s3.port.iceberg": 0,
    "s3.localSocket": join(folder, "s3.sock"),
    "filer.localSocket": join(folder, "filer.sock"),
    "master.telemetry": false,
    s3: true,
    "s3.config": join(folder, "keys.json"),
    dir: join(folder, "data"),
    "master.electionTimeout": "500ms",
    "master.volumeSizeLimitMB": 1000,
    "volume.max": 50,
    "volume.minFreeSpace": "100MiB",
  };
}

/** A SeaweedFS of one's own on loopback, with the bucket `eeg`. It can be killed, and started again on its data. */
export async function startBucket(folder: string) {
  const settings = await serverSettings(folder);
  const endpoint = `http://${LOOPBACK}:${settings["s3.port"]}`;
  const env = bucketEnvironment(endpoint);
  for (const name of Object.keys(process.env)) if (name.startsWith("AWS_")) delete process.env[name];
  Object.assign(process.env, env);
  const s3 = new S3({ endpoint, credentials: KEYS, region: "us-east-1", forcePathStyle: true, maxAttempts: 1 });
  let server: ChildProcess;

  async function isReady(): Promise<boolean> {
    await s3.createBucket({ Bucket: "eeg" }).catch(() => {});
    // The first write may get in before the 15 s for which a new master holds all others back.
    const write = (): Promise<unknown> => s3.putObject({ Bucket: "eeg", Key: ".ready", Body: "yes" });
    return write()
      .then(write)
      .then(Boolean, () => false);
  }

  async function start(): Promise<void> {
    const flags = Object.entries(settings).map(([name, value]) => `-${name}=${value}`);
    // It would take any keys in its environment for one more user.
    server = spawn("weed", ["server", ...flags], { cwd: folder, env: { PATH: process.env.PATH }, stdio: "ignore" });
    for (const end = Date.now() + START_MS; !(await isReady()); await sleep(100)) {
      if (server.exitCode === null && Date.now() < end) continue;
      await kill();
      throw new Error("weed did not start");
    }
  }

  async function kill(): Promise<void> {
    if (server.kill("SIGKILL")) await once(server, "exit");
    // No flag moves these.
    for (const part of PARTS)
      rmSync(`/tmp/seaweedfs-${part}-grpc-${settings[`${part}.port.grpc`]}.sock`, { force: true });
  }

  await start();
  return { endpoint, env, s3, start, kill };
}
