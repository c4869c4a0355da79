// Pk with its jackknife, continuous on both sides. SciPy's somersd would build a table of n² cells, so the peer is its
// kendalltau, which is O(n log n), gives the same number where nothing is tied, and has no jackknife.
import { createRandom } from "../../sdk/signal/random.js";
import { checkEqual, duration, printFigure, printRatio, QUICK, sdk, timePython, timeRuns } from "../harness.js";

const POINTS = QUICK ? 50_000 : 1_000_000;
const TARGET_SECONDS = 1;

export async function run(): Promise<void> {
  const random = createRandom(1);
  const uniform = (): number => random() + random() / 2 ** 32;
  const state = Float64Array.from({ length: POINTS }, uniform);
  const indicator = state.map((value) => value + uniform());
  const work = () => sdk.predictionProbability(indicator, state);
  const first = await timeRuns(work, 1);
  const peer = timePython(
    `from scipy import stats
def run(): return (1 + stats.kendalltau(indicator, state).statistic) / 2`,
    { indicator, state },
  );
  checkEqual("Pk", [work().pk], peer.result, 1e-12);
  const name = `Pk and its jackknife, ${POINTS.toLocaleString("en")} points`;
  printRatio(name, await timeRuns(work), "SciPy, without one,", peer.seconds);
  const verdict = first < TARGET_SECONDS ? "met" : "MISSED";
  printFigure("The same, first call", `${duration(first)}${QUICK ? "" : `, target ${TARGET_SECONDS} s ${verdict}`}`);
}
