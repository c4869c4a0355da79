import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { expect, test } from "vitest";
import { parquetEncoder } from "../../sdk/formats/tables/parquet.js";

const LABELS = ["clean", "gap"];
const ROWS = Array.from({ length: 9000 }, (_, row) => ({
  channel: "Fp1",
  value: row % 7 === 0 ? null : row / 3,
  reason: row % 5 === 0 ? null : LABELS[row % 2],
}));

const fieldsOf = (rows) => [
  { name: "channel", values: "Fp1" },
  { name: "value", values: Float64Array.from(rows, ({ value }) => value ?? NaN) },
  { name: "reason", values: rows.map(({ reason }) => (reason ? LABELS.indexOf(reason) : NaN)), labels: LABELS },
];

test.each([1, 1000, 4096, 9000])("keeps each row across row groups, from blocks of %i", async (size) => {
  const encoder = parquetEncoder(fieldsOf([]));
  const pieces = [encoder.start()];
  for (let from = 0; from < ROWS.length; from += size)
    pieces.push(encoder.rows(fieldsOf(ROWS.slice(from, from + size))));
  pieces.push(encoder.flush(), encoder.flush(), encoder.end(encoder.groups()));
  const file = new Uint8Array(Buffer.concat(pieces)).buffer;
  expect(await parquetReadObjects({ file })).toEqual(ROWS);
  expect(parquetMetadata(file).row_groups.map((group) => group.num_rows)).toEqual([4096n, 4096n, 808n]);
});
