// Programs that the core cannot finish, and a core that is broken.

import { NAT, TOUR, expect, test } from "./playground";

const LOOP = `${NAT}def Nat.spin: Nat { Z => Z.spin, S(n) => n.spin }\n`;

test("a main that loops runs out of fuel", async ({ app, page }) => {
  await app.openProgram(`${LOOP}let main: Nat { Z.spin }\n`);
  await expect(page.locator("#value")).toContainText("passed the limit");
  await expect(page.locator("#value")).not.toContainText("--fuel");
});

test("a type that loops runs out of fuel", async ({ app, page }) => {
  await app.openProgram(
    `${LOOP}data Is(n: Nat) { Yes: Is(Z) }\nlet p: Is(Z.spin) { Yes }\n`,
    "1 error",
  );
  await expect(page.locator("#problems")).toContainText("passed the limit");
});

// Fuel ends every loop that we know how to write, so this makes the worker itself loop.
test("a stuck worker is overtaken by an edit, or else stopped", async ({ app, page }) => {
  const hangAtNextCheck = () => {
    const { encode } = TextEncoder.prototype;
    TextEncoder.prototype.encode = function (request) {
      while (request.includes('"check"'));
      return encode.call(this, request);
    };
  };
  await app.open();
  await expect(page.locator("#value code")).toBeVisible();
  await page.workers()[0].evaluate(hangAtNextCheck);
  await app.replaceAll(NAT);
  await expect(app.status).toHaveText("Checking…");
  await app.paste("// still here");
  await expect(app.status).toHaveText("Well typed");

  await page.workers().at(-1).evaluate(hangAtNextCheck);
  await app.paste("!");
  await expect(page.locator("#problems")).toContainText("stopped after 15 seconds");
  await app.expectText(`${NAT}// still here!`);
});

test("very deep nesting gets a message, and the text stays", async ({ app, page }) => {
  const deep = `${NAT}let main: Nat { ${"S(".repeat(40_000)}Z${")".repeat(40_000)} }\n`;
  await app.open();
  await app.replaceAll(deep);
  await expect(page.locator("#problems")).toContainText("nested more deeply");
  await page.reload();
  await expect(app.status).toHaveText("Not checked");
  expect(await app.text()).toBe(deep);
  await app.replaceAll(TOUR);
  await app.flipTo("codata");
});

test("after a crash, the next edit is checked", async ({ app, page }) => {
  await app.open();
  await expect(app.grid).toBeVisible();
  await page.workers()[0].evaluate(() => {
    const { encode } = TextEncoder.prototype;
    TextEncoder.prototype.encode = function (request) {
      if (!request.includes('"check"')) return encode.call(this, request);
      TextEncoder.prototype.encode = encode;
      throw new WebAssembly.RuntimeError("unreachable");
    };
  });
  await app.replaceAll(NAT);
  await expect(page.locator("#problems")).toContainText("crashed");
  await app.expectText(NAT);
  await app.paste("\n");
  await expect(app.status).toHaveText("Well typed");
});

test("without the core, text can still be edited and is kept", async ({ app, page }) => {
  await page.route("**/core.wasm", (route) => route.fulfill({ status: 404 }));
  await app.open();
  await expect(page.locator("#problems")).toContainText("could not be loaded");
  await app.replaceAll(NAT);
  await page.unrouteAll();
  await page.reload();
  await expect(app.status).toHaveText("Well typed");
  await app.expectText(NAT);
});
