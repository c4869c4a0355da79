// Runs unchanged in Node and in browsers, against whichever build of the SDK it is given.

async function sha256(bytes) {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** A hash of each column's bits, and one of the events. */
export async function fingerprintOf({ time, columns, events }) {
  const parts = Object.entries({ time, ...columns, events: new TextEncoder().encode(JSON.stringify(events)) });
  return Object.fromEntries(await Promise.all(parts.map(async ([name, values]) => [name, await sha256(values)])));
}

/** Scores a simulated case in one call and as a stream, and then a file on a pool and on this thread. */
export async function fingerprints(sdk, { poolOptions = { threads: 2 }, duration = 90, file } = {}) {
  const measures = ["all"];
  const { eeg, sampleRate } = sdk.simulate({ duration, sampleRate: 250 });
  const direct = await fingerprintOf(sdk.score(eeg[0], { sampleRate, measures }));

  const stream = sdk.createScoreStream({ sampleRate, measures });
  stream.writable.getWriter().write(eeg[0]);
  const streamed = await fingerprintOf((await stream.readable.getReader().read()).value);

  const pool = sdk.createPool(poolOptions);
  try {
    const source = file ?? new Blob([...sdk.simulateEdf({ duration, channels: 2 })]);
    const { channels } = await pool.score(source, { measures });
    const recording = await sdk.openRecording(source);
    const opened = await Promise.all((await sdk.scoreRecording(recording, { measures })).channels.map(fingerprintOf));
    await recording.close();
    return { direct, streamed, opened, pooled: await Promise.all(channels.map(fingerprintOf)) };
  } finally {
    await pool.close();
  }
}
