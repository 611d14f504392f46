// Links and storage.

import { NAT, Playground, TOUR, expect, link, linkTo, test } from "./playground";

const EDITED = `// 🦀 mine\n${TOUR}`;

test("work survives a reload and a look at another example", async ({ app, page }) => {
  await app.open();
  await app.replaceAll(EDITED);
  await app.choose("turtle");
  await page.reload();
  await expect(page.getByRole("tab")).toHaveCount(5);
  await app.choose("tour");
  await app.expectText(EDITED);
  await app.button("Reset").click();
  await app.expectText(TOUR);
  await app.button("Undo").click();
  await page.reload();
  await app.expectText(EDITED);
});

test("a link carries all files to another browser", async ({ app, browser }) => {
  await app.open();
  await app.choose("turtle");
  await app.flipTo("codata");
  const address = await app.share();
  const other = new Playground(await browser.newPage());
  await other.page.goto(address);
  await expect(other.page.locator("#review")).toContainText("Route: data to codata");
  expect(await other.files()).toEqual(await app.files());
  await other.page.close();
});

test("the link can be copied", async ({ app, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.open();
  await app.button("Share").click();
  await app.button("Copy").click();
  await expect(app.button("Copied")).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/#v1\.[\w-]+$/);
});

test("a link replaces no work, and edits to its program are kept too", async ({ app, page }) => {
  await app.open();
  await app.replaceAll(EDITED);
  await app.openProgram(NAT);
  await page.reload();
  await app.expectText(NAT);
  await app.replaceAll("data Unit { MkUnit }");
  await page.reload();
  await app.expectText("data Unit { MkUnit }");
  await app.open(linkTo(NAT));
  await app.expectText(NAT);
  await expect(page.locator("optgroup[label='From links'] option")).toHaveCount(2);
  await app.choose("tour");
  await app.expectText(EDITED);
});

test("a damaged link gets a message, and loses nothing", async ({ app, page }) => {
  await app.open();
  await app.replaceAll(EDITED);
  const good = linkTo(TOUR);
  const file = { path: "a.pol", text: "" };
  const damaged = [
    [good.slice(0, -20), "damaged"],
    [good.slice(0, 200) + (good[200] === "A" ? "B" : "A") + good.slice(201), "damaged"],
    ["#hello", "damaged"],
    [link({ files: [] }), "damaged"],
    [link({ files: [{ ...file, text: 7 }] }), "damaged"],
    [link({ files: [{ ...file, path: "../a.pol" }] }), "damaged"],
    [link({ files: [file, file] }), "damaged"],
    [good.replace("#v1", "#v2"), "newer playground"],
    [linkTo(" ".repeat(3 << 20)), "more than 2 MiB"],
  ];
  for (const [fragment, reason] of damaged) {
    await page.goto(`./${fragment}`);
    await expect(app.notice).toContainText(reason);
    await app.expectText(EDITED);
    await app.button("Dismiss").click();
  }
  await page.goto("about:blank");
  await app.open("#v1.AAAA");
  await expect(app.notice).toContainText("damaged");
  await app.expectText(EDITED);
});

test("a link opens with the punctuation of a sentence after it", async ({ app }) => {
  await app.open(`${linkTo(NAT)}).%20`);
  await app.expectText(NAT);
});

test("what a link holds is only ever text", async ({ app, page }) => {
  const markup = "<img src=x><b>bold</b>";
  const text = `/// ${markup}\ndata Box { Full }\nextern String: Type
def Box.label: String { Full => "${markup}" }\nlet main: String { Full.label }\n`;
  await app.open(link({ files: [{ path: "main.pol", text }], example: "tour" }));
  await expect(app.cell("Full.label")).toContainText(markup);
  await expect(page.locator("#value")).toContainText(markup);
  await expect(page.locator("#review")).toContainText(markup);
  await app.clickAt("data B|ox");
  await app.press("F1");
  await expect(page.getByRole("tooltip")).toContainText(markup);
  await expect(page.locator("main img[src=x], main b")).toHaveCount(0);
});

test("links and stored work of format 1 still open", async ({ app, page }) => {
  await app.open(
    "#v1.eJyrVkrLzEktVrKKrlYqSCzJULJSSsos0SvIz1HSUSpJrShRslJKSSxJVHDKLFGoVvBPS9NR8M9TqI3JU6qN1VHKL0jNQ9JSCwACxRmL",
  );
  await app.expectText("data Bit { Off, On }\n");
  await page.evaluate(() => {
    localStorage["polar-playground/draft/blank"] =
      '{"version":1,"title":"A blank page","example":"blank","start":[{"path":"main.pol","text":""}],"files":[{"path":"a.pol","text":"// a"},{"path":"b.pol","text":"// b"}],"open":"b.pol","beforeFlips":{}}';
  });
  await app.choose("blank");
  await app.expectText("// b");
});

test("stored work that cannot be read is never overwritten", async ({ app, page }) => {
  await app.open();
  await page.evaluate(() => (localStorage["polar-playground/draft/tour"] = '{"version":2}'));
  await page.reload();
  await expect(app.notice).toContainText("cannot be read");
  await app.replaceAll(NAT);
  expect(await page.evaluate(() => Object.values(localStorage))).toContain('{"version":2}');
});

test("a full storage gets a warning", async ({ app, page }) => {
  await app.open();
  await page.evaluate(() => {
    for (let size = 1 << 22; size > 8; size >>= 1) {
      try {
        localStorage[`filler ${size}`] = "x".repeat(size);
      } catch {
        // A smaller one may still fit.
      }
    }
  });
  await app.replaceAll(EDITED);
  await expect(app.notice).toContainText("does not save your work");
  await app.choose("turtle");
  await app.choose("tour");
  await app.expectText(EDITED);
});

test("two windows do not overwrite each other", async ({ app, context }) => {
  await app.open();
  const other = new Playground(await context.newPage());
  await other.open();
  await other.replaceAll(EDITED);
  await app.expectText(EDITED);
});
