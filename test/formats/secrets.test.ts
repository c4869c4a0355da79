import { expect, test } from "vitest";
import { withoutSecrets } from "../../sdk/formats/sources/secrets.js";

test.each([
  ["https://ann:hunter2@host.test:8443/a/b.edf?X-Amz-Signature=abc#key", "https://host.test:8443/a/b.edf"],
  [new URL("http://token@host.test/a%20b.edf"), "http://host.test/a%20b.edf"],
  ["HTTP://ann:p@ss@host.test/a.edf", "http://host.test/a.edf"],
  ["https://ann:pass/word@host.test/a.edf", "https://…"],
  ["rediss://:hunter2@host.test:6379/2?password=x", "rediss://host.test:6379/2"],
  ["s3://key:secret@bucket/what?#1@2.edf", "s3://bucket/what?#1@2.edf"],
  ["cases/what?#1@2.edf", "cases/what?#1@2.edf"],
  ["C://cases/#1.edf", "C://cases/#1.edf"],
])("%s is shown as %s", (place, shown) => {
  expect(withoutSecrets(place)).toBe(shown);
});
