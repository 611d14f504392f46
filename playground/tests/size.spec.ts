import { readFileSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "@playwright/test";

test("the site takes at most 1.2 MB compressed", () => {
  const core = new WebAssembly.Module(readFileSync("dist/core.wasm"));
  test.skip(WebAssembly.Module.customSections(core, "name").length > 0, "this is a debug build");
  const sizes = readdirSync("dist").map((file) => gzipSync(readFileSync(`dist/${file}`)).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(1_200_000);
});
