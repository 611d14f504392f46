import { expect, test } from "../tests/playground";

test.use({ viewport: { width: 1300, height: 760 }, deviceScaleFactor: 2 });

test("the README's screenshot", async ({ app, page }) => {
  await app.open();
  await app.button("Show me one").click();
  await app.button("Flip Exp").click();
  await expect(page.locator("#review")).toContainText("The program is the same");
  await app.button("Dismiss").click();
  await page.screenshot({ path: "screenshot.png", animations: "disabled" });
});
