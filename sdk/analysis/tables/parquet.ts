// Parquet, a row group at a time, and only the columns that are wanted.
import { parquetMetadataAsync, parquetRead, parquetSchema } from "hyparquet";
import { EegDepthError } from "../../errors/error.js";
import type { ByteSource } from "../../formats/types.js";
import type { Reading } from "./table.js";
import { type Blocks, openLayout, TableBuilder } from "./table-builder.js";

export async function* parquetBlocks(source: ByteSource, reading: Reading): Blocks {
  function fail(cause: Error): never {
    if (cause instanceof EegDepthError) throw cause;
    throw new EegDepthError("corrupt", `${source.name} cannot be read as Parquet: ${cause.message}.`, { cause });
  }
  const slice = async (start: number, end = source.size): Promise<ArrayBuffer> =>
    new Uint8Array(await source.read(start, end - start)).buffer;
  const file = { byteLength: source.size, slice };
  const metadata = await parquetMetadataAsync(file).catch(fail);
  const groups = metadata.row_groups.map(({ num_rows }) => Number(num_rows));
  const table = new TableBuilder(source.name, false, reading);
  const columns = new Map(
    parquetSchema(metadata).children.flatMap(({ element: { name } }) => {
      const column = table.addColumn(openLayout(name));
      return column ? [[name, column] as const] : [];
    }),
  );
  yield table;
  let rowStart = 0;
  for (const rows of groups) {
    const shift = table.addRows(rows) - rowStart;
    await parquetRead({
      file,
      metadata,
      columns: [...columns.keys()],
      rowStart,
      rowEnd: rowStart + rows,
      onChunk({ columnName, columnData, rowStart: first }) {
        const column = columns.get(columnName);
        for (let i = 0; i < columnData.length; i++) column?.setCell(shift + first + i, columnData[i]);
      },
    }).catch(fail);
    rowStart += rows;
    yield table;
  }
}
