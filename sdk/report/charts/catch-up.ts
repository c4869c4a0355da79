/**
 * Gives a function that runs `work` whenever `wanted` says something new. One run at a time: what changes meanwhile
 * is caught up with afterwards, so a held key builds no queue. `box` is marked busy until then.
 */
export function catchUp(box: HTMLElement, wanted: () => string, work: () => Promise<void>): () => void {
  let done: string | undefined;
  async function run(): Promise<void> {
    box.ariaBusy = "true";
    try {
      while (done !== wanted()) {
        done = wanted();
        await work();
      }
    } finally {
      box.ariaBusy = null;
    }
  }
  return () => {
    if (!box.ariaBusy && done !== wanted()) void run();
  };
}
