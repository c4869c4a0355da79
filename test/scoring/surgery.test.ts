import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { openRecording, score } from "../../sdk/entries/node.js";
import { expectClose } from "../support/close.js";
import { rowsClearOfFlatStretches } from "../support/flat-stretches.js";
import { describeWith, sharedData } from "../support/needs.js";
import { python } from "../support/python.js";

const peers = fileURLToPath(new URL("../../bench/peers", import.meta.url));
const path = sharedData("surgeries/case21.edf");
const RATE = 125;
/** Seconds that hold maintenance, burst suppression and an electrode check. */
const [FROM, TO] = [6500, 7100];

describeWith(["shared", "python"], "raw scores of a real surgery", () => {
  it("agree in every column with the script on SciPy, PyWavelets and scikit-learn", async () => {
    const { time_s, ...expected } = python(
      `
sys.path.insert(0, peers)
import score
samples, rate = score.read_edf(path)
result = score.score(score.resample(samples[${FROM * RATE} : ${TO * RATE}], rate))`,
      { peers, path },
    );
    const recording = await openRecording(path);
    const samples = (await recording.read(0)).subarray(FROM * RATE, TO * RATE);
    await recording.close();
    const { time, columns } = score(samples, { sampleRate: RATE, raw: true });

    const compared = rowsClearOfFlatStretches(samples, RATE);
    const live = (column) => column.filter((_, row) => compared[row]);
    expect(Array.from(time)).toEqual(time_s);
    expect(Object.keys(expected)).toHaveLength(21);
    expect(live(time).length).toBeGreaterThan(500);
    expect(Math.max(...live(expected.bsr))).toBeGreaterThan(10);
    for (const name in expected) {
      expectClose(live(columns[name]), live(expected[name]), { absolute: 1e-5, relative: 1e-5 }, name);
    }
  });
});
