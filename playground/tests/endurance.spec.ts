// Programs that the core cannot finish, and a core that is broken.

import { NAT, TOUR, expect, test } from "./playground";

const LOOP = `${NAT}def Nat.spin: Nat { Z => Z.spin, S(n) => n.spin }\n`;

test("a main that loops runs out of fuel", async ({ app, page }) => {
  await app.openProgram(`${LOOP}let main: Nat { Z.spin }\n`);
  await expect(page.locator("#value")).toContainText(/fuel|steps/);
});

test("an edit overtakes a check that would take minutes", async ({ app, page }) => {
  const proof = (at: number) =>
    LOOP.replace(NAT, "").replaceAll("spin", `spin${at}`) + `let p${at}: Is(Z.spin${at}) { Yes }\n`;
  const proofs = Array.from({ length: 1000 }, (_, at) => proof(at)).join("");
  await app.open();
  await app.replaceAll(`${NAT}data Is(n: Nat) { Yes: Is(Z) }\n${proofs}`);
  await expect(app.status).toHaveText("Checking…");
  await page.keyboard.type("// still here");
  expect(await app.text()).toContain("// still here");
  await expect(page.locator("#problems")).toContainText("stopped after 15 seconds");
  await page.keyboard.type("!");
  await expect(app.status).toHaveText("Checking…");
  await app.replaceAll(NAT);
  await expect(app.status).toHaveText("Well typed");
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
