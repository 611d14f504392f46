import { TOUR, expect, test } from "./playground";

test("the tour leads through the expression problem", async ({ app, page }) => {
  await app.open();
  await app.button("Show me one").click();
  await expect.poll(() => app.selection()).toContain("Add(left, right) => left.eval");
  await app.button("Flip Exp").click();
  await expect(page.locator("#review")).toContainText("The program is the same");
  await app.button("Write it for me").click();
  await expect(app.cell("Square.eval")).toHaveText("base.eval.times(base.eval)");
  await app.button("Flip back").click();
  await expect(app.button("Next example")).toBeVisible();

  const isOld = (line: string) => !/Square|times itself/.test(line);
  expect((await app.text()).split("\n").filter(isOld).join("\n")).toBe(TOUR);
  await expect(page.locator("#review")).toContainText("The program differs: 1 change");
  await expect(page.locator("#review")).toContainText("Added constructor Square, with 3 cells");
  await app.button("Next example").click();
  await expect(page.getByRole("tab")).toHaveText("interpreter.pol");
  await expect(page.getByRole("region", { name: "Tour" })).toBeHidden();
});

test("the value and the review follow an edit", async ({ app, page }) => {
  await app.open();
  await expect(page.locator("#value code")).toHaveText("S(S(S(S(S(S(Z))))))");
  await app.replaceAll(TOUR.replace("left.eval.times(right.eval)", "left.eval"));
  await expect(page.locator("#value code")).toHaveText("S(S(Z))");
  await expect(page.locator("#review")).toContainText("Edited cell Mul.eval");
  await expect(page.locator("#review del")).toContainText("left.eval.times(right.eval)");
  await page.locator("#review").getByRole("button").click();
  expect(await app.selection()).toBe("Mul(left, right) => left.eval");
});

const VALUES = { interpreter: 4, register: 1, "stack-machine": 3, turtle: 6, streams: 6, door: 1 };

test("every example runs, and each of its types flips and flips back", async ({ app, page }) => {
  await app.open();
  for (const [example, value] of Object.entries(VALUES)) {
    await app.choose(example);
    await expect(page.locator("#value")).toHaveText(new RegExp(`^${value} $| ${value} in unary`));
    const before = await app.files();
    for (const type of await page.locator("#types option").allTextContents()) {
      await page.locator("#types").selectOption(type);
      await expect(app.grid).toHaveAccessibleName(`Matrix of ${type}`);
      const polarity = await app.grid.getAttribute("data-polarity");
      await app.flipTo(polarity === "data" ? "codata" : "data");
      await app.flipTo(polarity);
      await expect(app.button("Reset"), `${example}: ${type}`).toBeDisabled();
    }
    expect(await app.files()).toEqual(before);
  }
});
