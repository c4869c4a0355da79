import { expect, it, onTestFinished, vi } from "vitest";
import { takeLease } from "../../sdk/archive/folder/lease.js";

function moveClock(seconds) {
  vi.spyOn(Date, "now").mockImplementation(() => performance.timeOrigin + performance.now() + 1000 * seconds);
  onTestFinished(() => void vi.restoreAllMocks());
}

/** What holds on every store. `clear` removes all that is in a folder, as a rival does with a silent lease. */
export function itKeepsLeases(root, clear) {
  it("lets a holder that was held up go on, unless its lease was cleared away", async () => {
    const kept = await takeLease(`${root}/kept`, "kept");
    const lost = await takeLease(`${root}/lost`, "lost");
    await clear(`${root}/lost`);
    moveClock(40);
    await expect(kept.confirm()).resolves.toBeUndefined();
    await expect(lost.confirm()).rejects.toMatchObject({
      code: "locked",
      message: expect.stringContaining("took over"),
    });
    for (const lease of [kept, lost]) await lease.release();
  });

  it("turns a rival away, though its clock is a minute ahead of the store's", async () => {
    const first = await takeLease(`${root}/ahead`, "ahead");
    moveClock(60);
    await expect(takeLease(`${root}/ahead`, "ahead")).rejects.toMatchObject({ code: "locked" });
    await first.release();
  });
}
