import type { Feed } from "../engine/feed.js";
import { CONSTANT, GAP } from "../engine/resampling.js";
import { eachRow } from "../engine/rows.js";
import type { Series } from "../engine/series.js";
import type { PreparedSignal, Stages, Step } from "../engine/signal.js";
import type { Channel } from "../formats/types.js";
import { Activity } from "./activity.js";
import { ARTEFACTS } from "./artefacts.js";
import { Background } from "./background.js";
import { partAt, partsOf, recordedTop } from "./parts.js";
import { createBlurredClippingRule } from "./rules/blurred-rail.js";
import { CLIPPED_SHARE, RailGauge } from "./rules/clipping.js";
import { createDeadLineRule } from "./rules/dead-line.js";
import { createDiathermyRule } from "./rules/diathermy.js";
import { isBlink, isMovement } from "./rules/slow-artefacts.js";
import { fastShareBelow } from "./wakefulness.js";

/** What the judge may look at. */
export interface Evidence {
  channel: Channel;
  /** The channel's own samples, for the seconds of the current block. */
  feed: Feed;
  /** LIVE, GAP or CONSTANT. */
  state: Series;
  /** At 128 Hz, without mains. */
  lowPassed: Series;
  /** What `measureActivity` gives of those. */
  activity: Series;
}

/** A line that stands at a rail for more than this share of a second is saturated, not dead. */
const SATURATED_SHARE = 0.5;
/** Clipping makes fast power of its own, up to this share of the middle power. */
const CLIPPING_FAST_SHARE = 0.25;

type Reason = (typeof ARTEFACTS)[number];

function createJudge(signal: Stages, evidence: Evidence, waking: Series): Step {
  const { channel, feed, state, lowPassed, activity } = evidence;
  const parts = partsOf(channel);
  const fastShares = parts.map((part) => fastShareBelow(recordedTop(part)));
  lowPassed.keep(1);
  const rail = new RailGauge(feed, channel);
  const second = new Activity();
  const background = new Background();
  const { wakefulness } = background;
  const isBlurredClipping = createBlurredClippingRule(background);
  const isDead = createDeadLineRule(background);
  const isDiathermy = createDiathermyRule(background);

  function reasonFor(row: number): Reason {
    if (state.get(row) === GAP) {
      second.forget();
      return "gap";
    }
    rail.read(signal.elapsed + row, background.baseline);
    let clipped = rail.share > CLIPPED_SHARE;
    if (state.get(row) === CONSTANT) second.silence();
    else {
      second.read(activity, row);
      if (isBlurredClipping(second, lowPassed, row)) clipped = true;
    }
    const dead = isDead(second, clipped);
    const diathermy = isDiathermy(second);
    if (dead) return rail.share > SATURATED_SHARE ? "clipping" : "dead line";
    let reason: Reason = "";
    if (diathermy && !(clipped && second.fast < CLIPPING_FAST_SHARE * second.middle)) reason = "diathermy";
    else if (clipped) reason = "clipping";
    else if (isBlink(second, background)) reason = "blink";
    else if (isMovement(second, background)) reason = "movement";
    background.learn(second, reason === "" || reason === "blink");
    return reason;
  }

  return (out, count) => {
    rail.load(signal.elapsed, count);
    for (let row = 0; row < count; row++) {
      wakefulness.fastShare = fastShares[partAt(signal, parts, row)];
      const reason = reasonFor(row);
      out.set(row, 0, reason === "" ? 0 : ARTEFACTS.indexOf(reason));
      waking.set(row, 0, +(wakefulness.isWaking && wakefulness.isLively));
    }
  };
}

type Verdict = Pick<PreparedSignal, "artefact" | "waking">;

/** Raw scores set nothing aside but what is missing. */
export function gapsOnly(signal: Stages, state: Series): Verdict {
  return {
    artefact: eachRow(signal, "artefact", (row) => (state.get(row) === GAP ? ARTEFACTS.indexOf("gap") : 0)),
    waking: signal.derive("waking", 1, () => (out) => out.fill(0), 0),
  };
}

/** Judges each second by itself and by those before it, never by those after. */
export function judge(signal: Stages, evidence: Evidence): Verdict {
  const waking = signal.series(1, 0);
  return { artefact: signal.derive("artefact", 1, () => createJudge(signal, evidence, waking)), waking };
}
