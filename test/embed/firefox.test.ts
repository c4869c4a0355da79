import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, it, onTestFinished } from "vitest";
import * as sdk from "../../dist/index.js";
import { useServer } from "../support/browser.js";
import { scratchFolder } from "../support/command.js";
import { describeWith, firefox, sharedData } from "../support/needs.js";
import { fingerprints } from "./fingerprints.js";

/** The page answers by `dump`, on standard output. The rest keeps Firefox off the network. */
const PREFERENCES = {
  "browser.dom.window.dump.enabled": true,
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
};

describeWith(["firefox", "shared"], "Firefox", () => {
  const surgery = sharedData("surgeries/case01.edf");
  const profile = scratchFolder();
  const site = useServer({
    "/case.edf": readFileSync(surgery),
    "/fingerprints.js": readFileSync(new URL("fingerprints.js", import.meta.url)),
    "/index.html": `<!doctype html><script type="module">
      import * as sdk from "/dist/browser/index.js";
      import { fingerprints } from "/fingerprints.js";
      const result = await fingerprints(sdk, { duration: 900, file: "/case.edf" }).catch(String);
      dump("RESULT " + JSON.stringify(result) + "\\n");
    </script>`,
  });

  it("scores a real surgery and a resampled simulation to the same bits as Node", async () => {
    const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
    writeFileSync(join(profile, "user.js"), lines.join(""));
    const browser = spawn(firefox(), ["--headless", "--no-remote", "--profile", profile, `${site.origin}/index.html`], {
      env: { ...process.env, HOME: profile },
      stdio: ["ignore", "pipe", "ignore"],
    });
    const closed = once(browser, "close");
    onTestFinished(async () => {
      browser.kill();
      browser.stdout.resume();
      await closed;
    });
    let answer = "null";
    for await (const line of createInterface(browser.stdout)) {
      if (!line.startsWith("RESULT ")) continue;
      answer = line.slice("RESULT ".length);
      break;
    }
    expect(JSON.parse(answer)).toEqual(await fingerprints(sdk, { duration: 900, file: surgery }));
  });
});
