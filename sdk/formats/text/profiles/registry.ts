// Recognises a vendor's layout, and otherwise leaves a file to the general rules.
import type { TextOptions } from "../../types.js";
import { isLineEnd, nextLine, SPACE, splitRow, TAB, textOf } from "../cells.js";
import { findDelimiter } from "../delimiter.js";
import { findLayout, type Layout } from "../layout.js";
import { BIOPAC } from "./biopac.js";
import { BRAINFLOW } from "./brainflow.js";
import { EMOTIV, EMOTIV_TESTBENCH } from "./emotiv.js";
import { LABCHART } from "./labchart.js";
import { MUSE } from "./muse.js";
import { OPENBCI } from "./openbci.js";
import type { Opening, Profile, Vendor } from "./profile.js";

const PROFILES: readonly Profile[] = [LABCHART, BIOPAC, EMOTIV_TESTBENCH, EMOTIV, OPENBCI, MUSE, BRAINFLOW];

/** The longest header, BIOPAC's, has two lines a channel. */
const OPENING_LINES = 300;
const LONGEST_LINE_BYTES = 4096;

function openingOf(name: string, bytes: Uint8Array, { decimal }: TextOptions): Opening & { starts: number[] } {
  const starts = [0];
  const lines: string[] = [];
  for (let start = 0; start < bytes.length && lines.length < OPENING_LINES; starts.push(start)) {
    let end = start;
    while (end < bytes.length && !isLineEnd(bytes[end])) end++;
    lines.push(textOf(bytes, start, Math.min(end, start + LONGEST_LINE_BYTES)).trim());
    start = nextLine(bytes, end);
  }
  let delimiter: number | undefined;
  function cellsOf(line: number): string[] {
    if (line >= lines.length) return [];
    delimiter ??= findDelimiter(name, bytes, decimal);
    return splitRow(bytes, starts[line], lines[line].includes("\t") || delimiter === SPACE ? TAB : delimiter).cells;
  }
  return { name, lines, cellsOf, starts };
}

function asDescribed(layout: Layout, { columns }: Vendor): Layout {
  if (!columns) return layout;
  return {
    ...layout,
    columns: layout.columns.slice(0, columns.length).map((column, position) => ({ ...column, ...columns[position] })),
  };
}

export function recogniseLayout(
  name: string,
  bytes: Uint8Array,
  options: TextOptions,
): { layout: Layout; vendor?: Vendor } {
  const opening = openingOf(name, bytes, options);
  const vendors = PROFILES.map((profile) => ({ ...profile, line: profile.headerEnd?.(opening) }));
  const headed = vendors.find(({ line }) => line !== undefined);
  const layout = findLayout(name, bytes, options, opening.starts[headed?.line ?? 0] ?? bytes.length);
  for (const { describe } of headed ? [headed] : vendors.filter(({ headerEnd }) => !headerEnd)) {
    const vendor = describe(layout, opening);
    if (vendor) return { layout: asDescribed(layout, vendor), vendor };
  }
  return { layout };
}
