// The time from a click on the flip button until the page has the new text, and the new matrix.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "../tests/playground";

const ROUNDS = 11;

function timeFlip() {
  const matrix = document.getElementById("matrix");
  const polarity = () => matrix.querySelector("table").dataset.polarity;
  const [before, start] = [polarity(), performance.now()];
  return new Promise((resolve) => {
    let text: number;
    // The notice appears along with the new text.
    const observer = new MutationObserver(() => {
      if (document.querySelector("#notice .success")) text ??= performance.now() - start;
      if (polarity() === before) return;
      observer.disconnect();
      resolve({ text, matrix: performance.now() - start });
    });
    observer.observe(document.getElementById("notice"), { childList: true });
    observer.observe(matrix, { childList: true });
    document.getElementById("flip").click();
  });
}

for (const [file, type] of [
  ["proofs.pol", "Nat"],
  ["proofs.pol", "Fun"],
  ["matrix.pol", "Op"],
]) {
  test(`flip ${type} in ${file}`, async ({ app, page }, info) => {
    execFileSync("python3", ["../benches/workloads.py", info.outputDir, "0.06"]);
    const text = readFileSync(info.outputPath(file), "utf8");
    await app.openProgram(text);
    await page.locator("#types").selectOption(type);
    await expect(app.grid).toHaveAccessibleName(`Matrix of ${type}`);
    const times = { there: [], back: [] };
    for (let round = 0; round < ROUNDS; round++) {
      for (const list of Object.values(times)) {
        await page.waitForTimeout(1000);
        list.push(await page.evaluate(timeFlip));
      }
    }
    await app.expectText(text);
    for (const [way, list] of Object.entries(times)) {
      const figures = ["text", "matrix"].map((part) => {
        const all = list.map((time) => Math.round(time[part]));
        const sorted = all.toSorted((one, other) => one - other);
        return `${part} ${sorted[ROUNDS >> 1]} ms (best ${sorted[0]}, first ${all[0]})`;
      });
      console.log(`${text.split("\n").length - 1} lines, ${way}: ${figures.join(", ")}`);
    }
  });
}
