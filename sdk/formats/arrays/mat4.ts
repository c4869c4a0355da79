// MATLAB's level 4 files: matrices one after another, each behind five integers and its name.
import { numberEncoding, UNSCALED, viewOf } from "../encodings.js";
import { readingSamples } from "../frames.js";
import { checkLimit } from "../limits.js";
import { type Contents, corrupt } from "../reader.js";
import type { ByteSource, OpenOptions } from "../types.js";
import { readMatlab } from "./matlab.js";
import { storedArray } from "./stored.js";
import { characterRows, cutWarning, MOST_TEXT_BYTES, type Variable } from "./variables.js";

const HEADER_BYTES = 20;
const LONGEST_NAME = 256;
const TYPES = ["f8", "f4", "i4", "i2", "u2", "u1"];
const TEXT = 1;
const SPARSE = 2;

export async function readMat4(source: ByteSource, options: OpenOptions): Promise<Contents> {
  const variables: Variable[] = [];
  let at = 0;
  while (at + HEADER_BYTES <= source.size) {
    const header = viewOf(await source.read(at, HEADER_BYTES));
    // The type's decimal digits are the byte order, 0, the type of number, and the kind of matrix.
    const little = header.getUint32(0, true) < 1000;
    const [type, rows, columns, complex, nameBytes] = [0, 4, 8, 12, 16].map((field) => header.getUint32(field, little));
    const numberType = TYPES[Math.floor((type - (little ? 0 : 1000)) / 10)];
    if (!numberType || type % 10 > SPARSE || complex > 1 || nameBytes === 0 || nameBytes > LONGEST_NAME) {
      throw corrupt(source, `the header of the variable at byte ${at} is damaged`);
    }
    const name = new TextDecoder().decode(await source.read(at + HEADER_BYTES, nameBytes - 1));
    const encoding = numberEncoding(numberType, little);
    const start = at + HEADER_BYTES + nameBytes;
    const count = rows * columns;
    at = start + count * encoding.bytes * (1 + complex);
    if (complex || type % 10 === SPARSE) variables.push({ name, is: complex ? "complex" : "sparse" });
    else if (type % 10 === TEXT) {
      const read = readingSamples(source, start, encoding, UNSCALED);
      const codes = at <= source.size && count <= MOST_TEXT_BYTES ? await read(0, count) : [];
      variables.push({
        name,
        texts: characterRows(
          Array.from(codes, (code) => String.fromCharCode(code)),
          rows,
        ),
      });
    } else if (count > 0) {
      variables.push(
        storedArray(name, [rows, columns], { open: async () => source, start, encoding, columnMajor: true }),
      );
    }
    checkLimit(source, "variables", variables.length);
  }
  const warnings = at === source.size ? [] : [cutWarning()];
  return readMatlab(source, { format: "MATLAB v4", variables, warnings }, options);
}
