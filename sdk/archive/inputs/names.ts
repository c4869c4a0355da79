// What each input's results are called: its path below the folder that was given, without the extension.

import { parse, sep } from "node:path";
import { withoutExtension } from "../../formats/tables/score-fields.js";
import { shortHash } from "../../results/text.js";
import { isBucketPath } from "../../store/paths.js";

export interface Named {
  /** Absolute. */
  readonly path: string;
  /** The path below the folder that was given, with forward slashes. */
  readonly relative: string;
}

/** Names that differ only in case or in how an accent is stored are one file on macOS and Windows. */
const folded = (name: string): string => name.normalize("NFC").toLowerCase();

/** From the plainest name to the last resort: the extension is kept, then the folders above are added one by one. */
function* candidates({ path, relative }: Named): Generator<string> {
  const all = isBucketPath(path)
    ? path
        .split("/")
        .slice(1)
        .map((part) => part.replaceAll(sep, "_"))
    : path.slice(parse(path).root.length).split(sep);
  // Those of a key could lead out of the results folder.
  const parts = all.filter((part) => !/^\.{0,2}$/.test(part));
  for (let depth = relative.split("/").length; depth <= parts.length; depth++) {
    const tail = parts.slice(-depth).join("/");
    yield withoutExtension(tail);
    yield tail;
  }
}

function countOf(names: Iterable<string>): Map<string, number> {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

/**
 * Gives each input the plainest name that no other input could claim and that is not taken. The names do not depend
 * on the order of the inputs. `earlier` holds the names, by path, that a results folder has already given out.
 */
export function assignNames<Input extends Named>(
  inputs: readonly Input[],
  earlier: ReadonlyMap<string, string> = new Map(),
  isReserved: (name: string) => boolean = () => false,
): (Input & { name: string })[] {
  const taken = new Set([...earlier.values()].map(folded));
  const names = new Map(earlier);
  const contenders = new Map(inputs.map(({ path, relative }) => [path, candidates({ path, relative })]));
  while (contenders.size > 0) {
    const wishes = [...contenders].map(([path, options]): [string, string | undefined] => [path, options.next().value]);
    const demand = countOf(wishes.map(([, name]) => folded(name ?? "")));
    for (const [path, name] of wishes) {
      if (name !== undefined && demand.get(folded(name)) !== 1) continue;
      // An input that has its name still contends, so that a resumed run names the rest as the first run would have.
      if (name !== undefined && !names.has(path)) {
        if (taken.has(folded(name)) || isReserved(name)) continue;
        names.set(path, name);
        taken.add(folded(name));
      }
      contenders.delete(path);
    }
  }
  const lastResort = ({ path, relative }: Named): string =>
    `${withoutExtension(relative)}-${shortHash(path).slice(0, 8)}`;
  return inputs.map((input) => ({ ...input, name: names.get(input.path) ?? lastResort(input) }));
}
