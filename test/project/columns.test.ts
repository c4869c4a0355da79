// Programs are written against these names. A list may grow; nothing leaves it.
import { describe, expect, it } from "vitest";
import { built, words } from "./surface.js";

const DEFAULT_COLUMNS = words(`
  power_delta power_theta power_alpha power_beta power_gamma power_total sef50 sef95 beta_ratio power_fast_slow
  spectral_entropy bsr perm_entropy sef95_bs perm_entropy_bs shannon_entropy approx_entropy cwse_4_16 wse_16_32
  monophasic spike state_entropy response_entropy depth muscle quality artefact epileptiform`);

describe("the public surface", () => {
  it("holds the pinned default columns, in order", async () => {
    const { score } = await built("index.js");
    expect(Object.keys(score([], { sampleRate: 128 }).columns)).toEqual(DEFAULT_COLUMNS);
  });
});
