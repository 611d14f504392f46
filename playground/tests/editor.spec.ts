import { NAT, TOUR, expect, fixture, test } from "./playground";

test("it highlights by what a name means", async ({ app }) => {
  await app.openProgram(
    `${NAT}// Twice.\ndef Nat.double: Nat { Z => Z, S(n) => S(S(n.double)) }\n`,
  );
  const styled = (style: string) => app.editor.locator(`.token-${style}`);
  await expect(styled("keyword")).toHaveText(["data", "def"]);
  await expect(styled("comment")).toHaveText(["// Twice."]);
  await expect(styled("type")).toHaveText(["Nat", "Nat", "Nat", "Nat"]);
  await expect(styled("consumer")).toHaveText(["double", "double"]);
  await expect(styled("producer")).toHaveText(["Z", "S", "Z", "Z", "S", "S", "S"]);
});

test("it reports errors as one types, at the right place after any text", async ({ app, page }) => {
  await app.openProgram(`// 🦀 größer\n${NAT}let one: Nat { S(Z) }\n`);
  await app.clickAt("S(Z|)");
  await page.keyboard.type("ed");
  await expect(app.status).toHaveText("1 error");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("Zed");
  await app.press("Control+Home");
  await app.button("main.pol:3").click();
  expect(await app.selection()).toBe("Zed");
  await page.keyboard.type("Z");
  await expect(app.status).toHaveText("Well typed");
});

test("it indents, closes brackets, and comments in the file's dialect", async ({ app, page }) => {
  await app.openProgram("");
  await app.editor.focus();
  await page.keyboard.type("data Bit {\nOff,\nOn,");
  await app.expectText("data Bit {\n    Off,\n    On,\n}");
  await app.press("Control+/");
  await app.expectText("data Bit {\n    Off,\n    // On,\n}");
  await app.choose("streams");
  await expect(app.button("Migrate to today's")).toBeVisible();
  await app.clickAt("da|ta Nat");
  await app.press("Control+/");
  expect(await app.text()).toContain("\n-- data Nat");
});

test("hover shows a signature and its docs, by mouse and by key", async ({ app, page }) => {
  await app.open();
  await page.mouse.move(...(await app.pointAt("left.ev|al.plus")));
  await expect(page.getByRole("tooltip")).toContainText("def Exp.eval: Nat");
  await expect(page.getByRole("tooltip")).toContainText("The number that it stands for.");
  await app.clickAt("=> val|ue");
  await page.mouse.move(0, 0);
  await app.press("F1");
  await expect(page.getByRole("tooltip")).toHaveText("value: Nat");
  await app.press("Escape");
  await expect(app.editor).toBeFocused();
});

test("completion offers the methods of the receiver's type", async ({ app, page }) => {
  await app.open();
  await app.clickAt("Add(right.mirror|, left");
  await page.keyboard.type(".");
  const options = page.getByRole("listbox").getByRole("option");
  await expect(options.locator(".cm-completionLabel")).toHaveText([
    "mirror",
    "eval",
    "size",
    "match",
  ]);

  await page.keyboard.type("mi");
  await expect(options).toHaveCount(1);
  await options.click();
  await app.expectText(TOUR.replace("Add(right.mirror,", "Add(right.mirror.mirror,"));
});

test("a completed case brings the comma that the one before lacks", async ({ app, page }) => {
  const program = (cases: string) => `// 🦀\n${NAT}def Nat.half: Nat {\n    Z => Z${cases}\n}\n`;
  await app.openProgram(program(" // Zero."), "1 error");
  await app.clickAt("// Zero.|");
  await app.press("Enter", "S");
  await page.getByRole("listbox").getByRole("option").first().click();
  const completed = program(", // Zero.\n    S(pred) => ?,");
  await app.expectText(completed);
  expect(await app.selection()).toBe("?");
  await page.keyboard.type("Z");
  await app.expectText(completed.replace("?", "Z"));
  await expect(app.status).toHaveText("Well typed");
  await app.press("Control+z", "Control+z");
  await app.expectText(program(" // Zero.\n    S"));
});

test("go to definition opens the other file", async ({ app, page }) => {
  await app.open();
  await app.choose("turtle");
  await app.clickAt("steps: N|at");
  await app.press("F12");
  await expect(page.getByRole("tab", { selected: true })).toHaveText("lib/nat.pol");
  expect(await app.selection()).toBe("Nat");
  await page.keyboard.down("Control");
  await app.clickAt("S(pred.plus(oth|er");
  await page.keyboard.up("Control");
  await expect.poll(() => app.selection()).toBe("other");
});

test("rename covers every file, and one undo takes it back", async ({ app, page }) => {
  await app.open();
  await app.choose("turtle");
  const before = await app.files();
  const rename = async (name: string) => {
    await app.clickAt("Forw|ard(steps: Nat)");
    await app.press("F2");
    await page.getByLabel("Rename to").fill(name);
    await app.press("Enter");
  };
  await rename("Left");
  await expect(app.notice).toContainText("Forward was not renamed");
  await rename("Ahead");
  await expect(app.notice).toContainText("Renamed");
  const renamed = Object.entries(before).map(([path, text]) => [
    path,
    text.replaceAll("Forward", "Ahead"),
  ]);
  expect(await app.files()).toEqual(Object.fromEntries(renamed));
  await app.press("Control+z");
  expect(await app.files()).toEqual(before);
});

test("format lays the file out, and leaves a broken one alone", async ({ app }) => {
  await app.openProgram("data Bit{Off,On} // two\n");
  await app.button("Format").click();
  await app.expectText("data Bit { Off, On } // two\n");
  await app.replaceAll("data Bit{Off,");
  await app.press("Shift+Alt+F");
  await expect(app.notice).toContainText("The file was not formatted");
  await app.expectText("data Bit{Off,");
});

test("the actions refunctionalize, lift and add an import", async ({ app, page }) => {
  await app.openProgram(`${NAT}let f(n: Nat): Nat { n.match { Z => Z, S(m) => m } }\n`);
  await app.clickAt("Z =|> Z");
  await app.act("Lift this match");
  await expect.poll(() => app.text()).toContain("\ndef Nat.");
  await app.clickAt("data N|at");
  await app.act("Refunctionalize Nat");
  await expect.poll(() => app.text()).toContain("codata Nat");

  await app.button("New file").click();
  await page.getByLabel("File name").fill("more");
  await app.press("Enter");
  await app.paste("let zero: Nat { Z }\n");
  await app.clickAt("N|at");
  await app.act("use");
  await expect.poll(() => app.text()).toContain('use "./main.pol"');
  await expect(app.status).toHaveText("Well typed");
});

test("files can be added, renamed and deleted, and all of it undone", async ({ app, page }) => {
  await app.openProgram(NAT);
  const submit = async (name: string) => {
    await page.getByLabel("File name").fill(name);
    await app.press("Enter");
  };
  await app.button("New file").click();
  await submit("main.pol");
  await expect(page.getByRole("alert")).toHaveText("Another file has this name.");
  await submit("../up.pol");
  await expect(page.getByRole("alert")).toContainText("Use a name like");
  await submit("lib/bit.pol");
  await app.paste("data Bit { Off, On }");
  await app.button("Rename or delete this file").click();
  await submit("bit.pol");
  await expect(page.getByRole("tab")).toHaveText(["main.pol", "bit.pol"]);
  await app.button("Rename or delete this file").click();
  await app.button("Delete").click();
  await app.expectText(NAT);
  await app.button("Undo").click();
  await app.expectText("data Bit { Off, On }");
  await app.button("Redo").click();
  await expect(page.getByRole("tab")).toHaveText(["main.pol"]);
});

test("one click migrates a program pasted from the paper", async ({ app, page }) => {
  await app.open();
  await app.choose("blank");
  await app.paste(fixture("paper/streams.pol"));
  await expect(page.locator("#value code")).toHaveText(/^(6|(S\(){6}Z\){6})$/);
  await app.button("Migrate to today's").click();
  await expect(app.button("Migrate to today's")).toBeHidden();
  await expect(app.editor).toBeFocused();
  expect(await app.text()).toContain("/// A stream is whatever");
  await expect(app.status).toHaveText("Well typed");
  await expect(page.locator("#value")).toContainText("6 in unary");
});
