import { allocate, view } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { checkInteger } from "../../errors/checks.js";
import { recent } from "../recent.js";

const LONGEST = 1 << 23;
const LONGEST_CACHED = 1 << 17;
const plans = /* @__PURE__ */ new Map<string, Uint8Array>();

/** Puts the tables for transforms of `length` points in scratch memory, with the room that one group of them needs. */
export function loadPlan(length: number, single: number): { plan: number; work: number } {
  checkInteger("The length of a transform", length, 1, LONGEST);
  const bytes = kernels().fftPlanBytes(length, single);
  const plan = allocate(bytes);
  const work = allocate(kernels().fftWorkBytes(length));
  const tables = view(Uint8Array, plan, bytes);
  const build = (): Uint8Array => {
    kernels().buildFftPlan(length, single, plan, work);
    return tables;
  };
  if (length > LONGEST_CACHED) build();
  else tables.set(recent(plans, `${length} ${single}`, () => build().slice()));
  return { plan, work };
}
