import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createServer } from "node:tls";
import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { bucketEnvironment } from "../support/bucket.js";
import { eegDepth, scratchFolder } from "../support/command.js";
import { describeWith } from "../support/needs.js";
import { freePorts } from "../support/ports.js";
import { startRedis } from "../support/redis.js";
import { unsteadyLink } from "../support/unsteady-link.js";
import { built, contentsOf, manifestOf, put, start, until, withFault, writeArchive, writeEdf } from "./support.js";

const { clearQueue, queueStatus, submitToQueue, workQueue } = await import(
  new URL("../../dist/queue.js", import.meta.url).href
);

describeWith(["redis"], "the queue", () => {
  const root = scratchFolder();
  const data = scratchFolder();
  const input = writeArchive(join(root, "patients"), 8, 100);
  writeEdf(join(input, "Jane Doe.edf"), { labels: ["EEG secret"] });
  put(join(input, "John Roe.edf"), "");
  let server: Awaited<ReturnType<typeof startRedis>>;
  let local = {};

  beforeAll(async () => {
    server = await startRedis(data);
    await built.scoreArchive(input, { out: join(root, "local"), threads: 0 });
    local = contentsOf(join(root, "local"));
  });
  afterAll(() => server.kill());

  const redisCliAt = (url, ...args) => spawnSync("redis-cli", ["-u", url, ...args], { encoding: "utf8" }).stdout;
  const redisCli = (...args) => redisCliAt(server.url, ...args);

  /** Each test has a queue and a results folder of its own. */
  function setUp(queue) {
    const call = { redis: server.url, queue, out: join(root, queue) };
    const address = { redis: server.url, queue };
    const command = (name, ...args) => ["queue", name, "--redis", server.url, "--queue", queue, ...args];
    const worker = (env) => start(command("work", "--until-empty", "--threads", "1", "--lock-duration", "1.5"), env);
    const work = () => workQueue({ ...address, untilEmpty: true, threads: 1 });
    return { call, address, command, worker, work, out: call.out, flag: join(root, `${queue}.flag`) };
  }

  it("gives the bytes of a local run, though a worker is killed in mid-job and Redis restarts", async () => {
    const { command, worker, out, flag } = setUp("storm");
    expect(eegDepth(command("submit", input, "--out", out))).toMatchObject({
      status: 0,
      stderr: "Queued 10 recordings.\n",
    });
    const victim = worker(withFault("hang", "r6", flag));
    await until(() => existsSync(flag));
    const others = [worker(), worker()];
    await until(async () => (await queueStatus(setUp("storm").address)).workers === 3);
    victim.kill("SIGKILL");
    await server.kill();
    await sleep(300);
    await server.start();
    const endings = await Promise.all(others.map(({ ended }) => ended));
    expect(endings.map(({ stderr }) => stderr).join()).toMatch(/scored: .*r6.edf/);
    expect(contentsOf(out)).toEqual(local);
    expect(JSON.parse(eegDepth(command("status", "--json", "--out", out)).stdout)).toMatchObject({
      ...{ waiting: 0, active: 0, completed: 9, failed: 1 },
      recordings: { scored: 9, pending: 0, failures: [{ input: join(input, "John Roe.edf") }] },
    });
  });

  it.each([
    ["its second connection is being set up", ({ connection }) => connection === 1],
    ["a job is on its way to it", ({ isReply, text }) => isReply && text.includes('"order"')],
  ])("goes on when the link drops while %s", async (moment, cutsAt) => {
    const { call, address, out } = setUp(moment.replaceAll(" ", "-"));
    await submitToQueue(input, call);
    const link = await unsteadyLink(server.url, cutsAt);
    await workQueue({ ...address, redis: link.url, untilEmpty: true, threads: 1, lockDuration: 1.5 });
    expect(link.wasCut).toBe(true);
    expect(contentsOf(out)).toEqual(local);
  });

  it("stops with the reason when Redis refuses what a worker needs, and loses no job", async () => {
    const { call, address, work, out } = setUp("refused");
    await submitToQueue(input, call);
    redisCli("acl", "setuser", "limited", "on", ">word", "~*", "+@all", "-info");
    const redis = server.url.replace("//", "//limited:word@");
    await expect(workQueue({ ...address, redis, threads: 1 })).rejects.toMatchObject({
      code: "queue-unreachable",
      message: expect.stringMatching(/^Cannot use Redis at 127.0.0.1:\d+: NOPERM.*info/),
    });
    await work();
    expect(contentsOf(out)).toEqual(local);
  });

  it("does each recording once however often it is submitted, and does not retry bad input", async () => {
    const { call, work, out } = setUp("twice");
    await submitToQueue(input, call);
    await submitToQueue(input, call);
    expect(await queueStatus(call)).toMatchObject({ waiting: 10, recordings: { pending: 10 } });
    expect(await work()).toMatchObject({ scored: 9, skipped: 0, failures: [{ input: join(input, "John Roe.edf") }] });
    expect(contentsOf(out)).toEqual(local);
    expect(await submitToQueue(input, call)).toMatchObject({ queued: 1, skipped: 9 });
  });

  it("writes the reports, the index and the Parquet of a local run", async () => {
    const { call, work, out } = setUp("reports");
    const choice = { report: true, format: "parquet" };
    await submitToQueue(input, { ...call, ...choice });
    await work();
    await built.scoreArchive(input, { out: `${out}-local`, threads: 0, ...choice });
    expect(Object.keys(contentsOf(out))).toEqual(expect.arrayContaining(["index.html", "r0.report.html"]));
    expect(contentsOf(out)).toEqual(contentsOf(`${out}-local`));
  });

  it("has told Redis no name, label or input path", () => {
    const files = readdirSync(data, { recursive: true }).map((file) => join(data, file));
    const everythingSent = files
      .flatMap((file) => (statSync(file).isFile() ? readFileSync(file, "latin1") : []))
      .join();
    expect(everythingSent).toContain(join(root, "twice"));
    expect(everythingSent).not.toMatch(/Jane|John|secret|patients|\.edf/);
  });

  it("is safe when the same jobs run twice at once", async () => {
    const one = setUp("double");
    const other = setUp("double2");
    await submitToQueue(input, one.call);
    await submitToQueue(input, { ...other.call, out: one.out });
    await Promise.all([one.work(), other.work()]);
    expect(contentsOf(one.out)).toEqual(local);
  });

  it("keeps its lock through a long job, and gives the job back on Ctrl-C", async () => {
    const { call, worker, work, out, flag } = setUp("long");
    await submitToQueue(input, call);
    const busy = worker(withFault("hang", "r7", flag));
    await until(() => existsSync(flag));
    await sleep(3000);
    expect(await queueStatus(call)).toMatchObject({ active: 2, waiting: 8 });
    busy.kill("SIGINT");
    expect(await busy.ended).toMatchObject({ status: 130 });
    expect(await queueStatus(call)).toMatchObject({ active: 0, waiting: 10 });
    await work();
    expect(contentsOf(out)).toEqual(local);
  });

  it("gives up on a recording that keeps killing its process, and on none of those beside it", async () => {
    const { call, command, out } = setUp("poison");
    await submitToQueue(join(input, "r[4-7].edf"), call);
    const worker = () =>
      start(command("work", "--until-empty", "--threads", "2", "--lock-duration", "1.5"), withFault("kill", "r7"));
    let deaths = 0;
    while ((await worker().ended).signal && deaths < 9) deaths++;
    expect(deaths).toBe(3);
    const scored = { status: "scored" };
    expect(manifestOf(out).recordings).toMatchObject([
      scored,
      scored,
      scored,
      { name: "r7", error: { code: "worker-failed" } },
    ]);
  });

  it("replaces jobs that Redis remembers but has lost from its list", async () => {
    const { call, work, out } = setUp("listless");
    await submitToQueue(input, call);
    redisCli("del", "bull:listless:wait");
    expect(await submitToQueue(input, call)).toMatchObject({ queued: 10 });
    expect(await queueStatus(call)).toMatchObject({ waiting: 10 });
    await work();
    expect(contentsOf(out)).toEqual(local);
  });

  it("goes past a job that has lost its data, and replaces it at the next submission", async () => {
    const { call, work, out } = setUp("hashless");
    await submitToQueue(input, call);
    redisCli("del", "bull:hashless:1");
    expect(await work()).toMatchObject({ scored: 8, warnings: [{ code: "lost-job" }] });
    await submitToQueue(input, call);
    await work();
    expect(contentsOf(out)).toEqual(local);
  });

  it("clears a queue with a job that has lost its data", async () => {
    const { call } = setUp("unclear");
    await submitToQueue(input, call);
    redisCli("del", "bull:unclear:1");
    await clearQueue(call);
    expect(await queueStatus(call)).toMatchObject({ waiting: 0 });
  });

  it.each([
    ["100%sure", "100%sure"],
    ["a@b:c/d#e?f", "a@b:c/d#e?f"],
    ["100%25", "100%"],
  ])("takes the password %s, for a user who may not list clients", async (written, password) => {
    const { call, address } = setUp(`password${password.length}`);
    redisCli("acl", "setuser", "hosted", "reset", "on", `>${password}`, "~*", "+@all", "-client");
    const redis = `${server.url.replace("//", `//hosted:${written}@`)}/3`;
    await submitToQueue(join(input, "r0.edf"), { ...call, redis });
    const counts = [];
    const onJob = () => counts.push(queueStatus({ ...address, redis }));
    const stop = new AbortController();
    const working = workQueue({ ...address, redis, threads: 1, onJob, signal: stop.signal }).catch(({ code }) => code);
    await until(() => counts.length > 0);
    expect(await counts[0]).toMatchObject({ workers: 1 });
    stop.abort();
    expect(await working).toBe("aborted");
    expect(await queueStatus({ ...address, redis })).toMatchObject({ workers: 0 });
    expect(redisCli("-n", "3", "exists", `bull:${address.queue}:meta`)).toBe("1\n");
  });

  it.each([
    ["/99", /, database 99: .*out of range/],
    ["/scores", /must be a URL such as/],
  ])("refuses the database %s", async (database, message) => {
    await expect(queueStatus({ redis: server.url + database })).rejects.toThrow(message);
  });

  it("stops a worker whose commands are refused", async () => {
    const { call, address } = setUp("scriptless");
    await submitToQueue(input, call);
    redisCli("acl", "setuser", "scriptless", "on", ">word", "~*", "+@all", "-@scripting");
    const redis = server.url.replace("//", "//scriptless:word@");
    await expect(workQueue({ ...address, redis, threads: 1, untilEmpty: true })).rejects.toThrow(/NOPERM/);
  });

  it("keeps a wrong password out of all that an error holds", async () => {
    const error = await queueStatus({ redis: server.url.replace("//", "//hosted:hunter2@") }).catch((thrown) => thrown);
    expect(error.message).toContain("WRONGPASS");
    expect(inspect(error, { depth: 9 })).not.toContain("hunter2");
  });

  it("names the server to one that speaks TLS", async () => {
    const names = [];
    const SNICallback = (name, refuse) => refuse(new Error(String(names.push(name))));
    const listener = createServer({ SNICallback }).listen(0, "127.0.0.1");
    onTestFinished(() => void listener.close());
    await once(listener, "listening");
    const redis = `rediss://localhost:${listener.address().port}?family=4`;
    await expect(queueStatus({ redis })).rejects.toMatchObject({ code: "queue-unreachable" });
    expect(names).toEqual(["localhost"]);
  });

  it("works on a cluster, through the node that does not hold the queue", async () => {
    const buses = await freePorts(2);
    const nodes = [];
    for (const bus of buses) {
      const folder = join(root, `node${bus}`);
      mkdirSync(folder);
      nodes.push(
        await startRedis(folder, { "cluster-enabled": "yes", "cluster-port": bus, "cluster-announce-ip": "127.0.0.1" }),
      );
      onTestFinished(nodes.at(-1).kill);
    }
    const tell = (node, ...args) => redisCliAt(node.url, "cluster", ...args);
    tell(nodes[0], "addslots", "0");
    tell(nodes[1], "addslotsrange", "1", "16383");
    tell(nodes[0], "meet", "127.0.0.1", new URL(nodes[1].url).port, String(buses[1]));
    await until(() => nodes.every((node) => tell(node, "info").includes("cluster_state:ok")));
    const { out } = setUp("cluster");
    const command = (...args) => start(["queue", ...args, "--redis", nodes[0].url]).ended;
    expect(await command("submit", input, "--out", out)).toMatchObject({ status: 0 });
    await command("work", "--until-empty", "--threads", "1");
    expect(contentsOf(out)).toEqual(local);
    expect(await queueStatus({ redis: nodes[0].url })).toMatchObject({ completed: 9, failed: 1, workers: 0 });
  });

  it("drops the jobs of settings that have been replaced", async () => {
    const { call, work, out } = setUp("replaced");
    await submitToQueue(input, { ...call, raw: true });
    await submitToQueue(input, call);
    expect(await work()).toMatchObject({ scored: 9 });
    expect(contentsOf(out)).toEqual(local);
  });

  it("forgets what was cleared, and replaces jobs that are not in this queue", async () => {
    const { call, address, work, out } = setUp("lost");
    await submitToQueue(join(input, "r0.edf"), call);
    await clearQueue(address);
    await submitToQueue(join(input, "r1.edf"), { ...call, queue: "elsewhere" });
    expect(await submitToQueue(join(input, "r2.edf"), call)).toMatchObject({ queued: 2 });
    await work();
    expect(manifestOf(out).recordings.map(({ name }) => name)).toEqual(["r1", "r2"]);
  });

  it("stops a worker that cannot see the folder, and loses no job", async () => {
    const { call, address, work, out } = setUp("unmounted");
    await submitToQueue(input, call);
    renameSync(out, `${out}-away`);
    await expect(work()).rejects.toThrow(/is not here. Mount it/);
    expect(await clearQueue(address)).toBe(10);
  });

  it("says at once that Redis is away, without its password", async () => {
    await server.kill();
    const redis = server.url.replace("//", "//user:hunter2@");
    const { status, stderr } = eegDepth(["queue", "work", "--redis", redis]);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^error: Cannot use Redis at 127.0.0.1:\d+: .*ECONNREFUSED/),
    ]);
    expect(stderr).not.toContain("hunter2");
  });
});

describeWith(["redis"], "without the optional packages", () => {
  const root = scratchFolder();

  it("scores, and the queue and a bucket say what to install", async () => {
    const server = await startRedis(root);
    onTestFinished(server.kill);
    const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
    for (const path of ["dist", "package.json"]) cpSync(fromRoot(path), join(root, path), { recursive: true });
    mkdirSync(join(root, "node_modules"));
    for (const name of Object.keys(JSON.parse(readFileSync(fromRoot("package.json"), "utf8")).dependencies)) {
      if (!name.startsWith("@")) symlinkSync(fromRoot(`node_modules/${name}`), join(root, "node_modules", name));
    }
    const env = { ...bucketEnvironment(`http://127.0.0.1:${await freePorts(1)}`), NODE_PATH: "" };
    const run = (...args) =>
      spawnSync(process.execPath, ["dist/cli.js", ...args], { cwd: root, env, encoding: "utf8" });
    expect(run("score", writeEdf(join(root, "a.edf")), "--out", "results").status).toBe(0);
    expect(run("queue", "status", "--redis", server.url).stderr).toContain("npm install bullmq ioredis");
    expect(run("score", "s3://eeg/a.edf").stderr).toContain("npm install @aws-sdk/client-s3");
  });
});
