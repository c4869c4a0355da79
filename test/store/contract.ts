import { randomBytes } from "node:crypto";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { storedSource } from "../../sdk/formats/sources/stored.js";
import { storeOf } from "../../sdk/store/store.js";

export const MEBIBYTE = 1 << 20;
const isSame = (a, b) => Buffer.compare(a, b) === 0;

/** What holds for every store. */
export function itKeepsFiles(root, scratch) {
  const store = storeOf(root);
  const text = async (path, length) => new TextDecoder().decode(await store.read(`${root}/${path}`, length));

  it("gives back what was written, whole or from either end", async () => {
    await store.write(`${root}/a/ü +%#?.txt`, ["one ", new TextEncoder().encode("two")]);
    await store.write(`${root}/a/empty`, []);
    const lengths = [undefined, 3, -3, 100, -100];
    const parts = await Promise.all(lengths.map((length) => text("a/ü +%#?.txt", length)));
    expect(parts).toEqual(["one two", "one", "two", "one two", "one two"]);
    expect(await store.read(`${root}/a/empty`, 10)).toHaveLength(0);
    expect(await store.read(`${root}/a/none`)).toBeUndefined();
  });

  it("tells files, folders and nothing apart, alike when asked and when listed", async () => {
    for (const file of ["b/x", "b/deep/y", "b2/z"]) await store.write(`${root}/${file}`, [file]);
    const listing = await store.list(`${root}/b/`);
    expect(listing.names(`${root}/b`).sort()).toEqual(["deep", "x"]);
    for (const [path, kind] of Object.entries({ "b/x": "file", "b/deep": "folder", "b/de": undefined })) {
      const asked = await store.stat(`${root}/${path}`);
      const listed = listing.stat(`${root}/${path}`);
      expect([asked?.kind, listed?.kind, asked?.stamp]).toEqual([kind, kind, listed?.stamp]);
    }
    expect(await store.isEmpty(`${root}/b2`)).toBe(false);
    for (const _ of [1, 2]) await store.remove(`${root}/b2/z`);
    expect(await store.isEmpty(`${root}/b2`)).toBe(true);
  });

  it.each([10, 9 * MEBIBYTE])("keeps the old file when a writer fails after %i bytes", async (size) => {
    const folder = `${root}/c${size}`;
    await store.write(`${folder}/f`, ["old"]);
    function* failing() {
      yield new Uint8Array(size);
      throw new Error("no more");
    }
    await expect(store.write(`${folder}/f`, failing())).rejects.toThrow("no more");
    expect([await text(`c${size}/f`), (await store.list(folder)).names(folder)]).toEqual(["old", ["f"]]);
  });

  it.each([8 * MEBIBYTE, 17 * MEBIBYTE + 5])(
    "takes over a file of %i bytes, and reads any range of it",
    async (size) => {
      const bytes = randomBytes(size);
      const local = join(scratch, "local");
      writeFileSync(local, bytes);
      await store.moveIn(local, `${root}/d/large`);
      expect(existsSync(local)).toBe(false);
      const source = await storedSource(`${root}/d/large`);
      for (const [offset, length] of [
        [size - 3, 10],
        [4 * MEBIBYTE - 1, 2],
        [size + 1, 1],
        [0, size],
      ]) {
        expect(isSame(await source.read(offset, length), bytes.subarray(offset, offset + length))).toBe(true);
      }
      await source.close();
    },
  );

  it("finds a companion, in another case too", async () => {
    for (const file of ["e/a.hea", "e/A.DAT"]) await store.write(`${root}/${file}`, [file]);
    const source = await storedSource(`${root}/e/a.hea`);
    const companion = await source.sibling("a.dat");
    expect([companion.name, await source.sibling("a.atr")]).toEqual([`${root}/e/A.DAT`, undefined]);
    for (const one of [source, companion]) await one.close?.();
  });
}
