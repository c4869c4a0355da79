import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { absolutePath, parentOf } from "../../sdk/store/paths.js";
import { scratchFolder } from "../support/command.js";
import { itKeepsFiles } from "./contract.js";

const scratch = scratchFolder();

describe("a disk", () => itKeepsFiles(join(scratch, "disk"), scratch));

describe("a path in a bucket", () => {
  it("has one spelling, and ends at the bucket", () => {
    expect(["S3://b/", "s3://b/a/", "s3://b/../a"].map(absolutePath)).toEqual(["s3://b", "s3://b/a", "s3://b/../a"]);
    expect(["s3://b/a/c", "s3://b/a", "s3://b"].map(parentOf)).toEqual(["s3://b/a", "s3://b", "s3://b"]);
  });

  it.each(["s3://key:hunter2@b/a", "s3://key:hun/ter2@b/a", "s3://"])("is refused unquoted as %s", (path) => {
    expect(() => absolutePath(path)).toThrow(/^A path in a bucket must be s3:\/\/bucket\/prefix(?!.*ter2)/);
  });
});
