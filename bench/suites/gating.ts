// No timing: the figures of docs/quality.md, on the public surgeries.
import { existsSync } from "node:fs";
import { createRandom } from "../../sdk/signal/random.js";
import { cut, withAdded } from "../../tools/depth/stand-ins.js";
import { readSurgeries, type Track } from "../../tools/depth/tracks.js";
import { ASLEEP_UNDER, AWAKE_FROM } from "../../tools/depth/trials.js";
import { blinks } from "../../tools/validation/stand-ins.js";
import { printFigure, QUICK, SHARED_DATA, sdk } from "../harness.js";

/** In µV: a second in which the added train reaches this holds a blink. */
const BLINK_PEAK = 45;
/** In seconds. Blinks are added to the start of each surgery. */
const OPENING = 1500;

const reasonsOf = ({ samples, sampleRate, range }: Track): string[] =>
  Array.from(
    sdk.score(samples, { sampleRate, range, measures: ["artefact"] }).columns.artefact,
    (code) => sdk.ARTEFACTS[code],
  );
const percentOf = (reasons: string[], wanted: string): string =>
  `${((100 * reasons.filter((reason) => reason === wanted).length) / reasons.length).toFixed(1)}%`;

export async function run(): Promise<void> {
  if (!existsSync(SHARED_DATA)) return printFigure("skipped", `there is no ${SHARED_DATA}`);
  const surgeries = (await readSurgeries()).slice(0, QUICK ? 1 : undefined);
  const reasons = surgeries.map(reasonsOf);
  for (const reason of sdk.ARTEFACTS) printFigure(`seconds: ${reason || "clean"}`, percentOf(reasons.flat(), reason));
  const asleep = surgeries.flatMap(({ readings }, i) =>
    reasons[i].filter((_, second) => readings[second] < ASLEEP_UNDER),
  );
  printFigure("seconds of anaesthesia called blinks", percentOf(asleep, "blink"));

  const random = createRandom(1);
  const blinking = surgeries.flatMap((surgery) => {
    const train = blinks(128 * OPENING, random);
    const holdsBlink = (second: number): boolean =>
      Math.max(...train.subarray(128 * second, 128 * (second + 1))) > BLINK_PEAK;
    const added = reasonsOf(withAdded(cut(surgery, 0, OPENING), () => train));
    return added.filter((_, second) => surgery.readings[second] >= AWAKE_FROM && holdsBlink(second));
  });
  printFigure(
    "blinks added to waking, 1-2 s apart",
    `${percentOf(blinking, "blink")} called blinks, ${percentOf(blinking, "")} clean`,
  );
}
