// The keyboard, the two themes and a phone.

import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./playground";

test("a flip and an edit of a cell need no mouse", async ({ app, page }) => {
  await app.open();
  await expect(app.grid).toBeVisible();
  const tabTo = async (selector: string) => {
    for (let presses = 0; !(await page.locator(selector).count()); presses++) {
      expect(presses, selector).toBeLessThan(20);
      await app.press("Escape", "Tab");
    }
  };
  await tabTo("#flip:focus");
  await app.press("Enter");
  await expect(app.grid).toHaveAttribute("data-polarity", "codata");
  await tabTo("#matrix :focus");
  await app.press("ArrowDown", "ArrowDown", "ArrowRight");
  expect(await app.selection()).toBe(".size => S(left.size.plus(right.size))");
  await app.press("Control+Enter");
  await expect(app.grid).toHaveAttribute("data-polarity", "data");
  await expect(app.cell("Add.size")).toBeFocused();
  await app.press("Enter");
  await page.keyboard.type("Add(_, _) => Z");
  await expect(app.cell("Add.size")).toHaveText("Z");
  await app.press("Escape", "Control+.");
  await expect(page.getByRole("menuitem").first()).toBeFocused();
  await app.press("ArrowUp", "Escape");
  await expect(app.editor).toBeFocused();
});

test("the theme follows the system, and can be switched for good", async ({ app, page }) => {
  const [light, dark] = ["rgb(243, 244, 247)", "rgb(16, 18, 24)"];
  await page.emulateMedia({ colorScheme: "dark" });
  await app.open();
  await expect(page.locator("body")).toHaveCSS("background-color", dark);
  await app.button("Switch between light and dark").click();
  await page.reload();
  await expect(page.locator("body")).toHaveCSS("background-color", light);
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds no fault in ${colorScheme}`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await app.open();
    await app.flipTo("codata");
    await expect(page.locator("#review")).toContainText("is the same");
    const { violations } = await new AxeBuilder({ page }).analyze();
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  });
}

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });

  test("everything fits, and works by touch", async ({ app, page }) => {
    await app.open();
    await app.cell("Mul.mirror").tap();
    expect(await app.selection()).toContain("Mul(right.mirror");
    await app.button("Flip to codata").tap();
    await expect(app.grid).toHaveAttribute("data-polarity", "codata");
    await app.button("Actions").tap();
    await expect(page.getByRole("menuitem", { name: "Rename" })).toBeInViewport({ ratio: 1 });
    for (const example of ["turtle", "stack-machine", "streams"]) {
      const shown = await app.grid.getAttribute("aria-label");
      await app.choose(example);
      await expect(app.grid).not.toHaveAccessibleName(shown);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    }
  });
});
