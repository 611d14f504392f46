import { NAT, TOUR, expect, test } from "./playground";

test("it shows the type under the cursor, and follows each edit", async ({ app, page }) => {
  await app.open();
  await expect(app.grid).toHaveAccessibleName("Matrix of Exp");
  await expect(app.grid.getByRole("rowheader")).toHaveCount(3);
  await app.clickAt("Z => oth|er");
  await expect(app.grid).toHaveAccessibleName("Matrix of Nat");
  await app.press("End", "ArrowLeft");
  await page.keyboard.type(".times(Z)");
  await expect(app.cell("Z.plus")).toHaveText("other.times(Z)");
  await page.getByLabel("Type", { exact: true }).selectOption("Exp");
  await expect(app.grid).toHaveAccessibleName("Matrix of Exp");
});

test("a cell selects its code, in any file, and the other way round", async ({ app, page }) => {
  await app.open();
  await app.cell("Mul.eval").click();
  expect(await app.selection()).toBe("Mul(left, right) => left.eval.times(right.eval)");
  await app.clickAt("Num(_) =|> Z");
  await expect(app.grid.locator("[aria-selected=true]")).toHaveAttribute("data-key", "Num.size");

  await app.choose("turtle");
  await app.cell("Left.ink").click();
  await expect(page.getByRole("tab", { selected: true })).toHaveText("measure.pol");
  expect(await app.selection()).toBe("Left => Z");
});

test("missing, absurd and ill-typed cells look so", async ({ app, page }) => {
  const program = `${NAT}data List(n: Nat) { Nil: List(Z), Cons(n: Nat, head: Nat): List(S(n)) }
def List(S(n)).first(n: Nat): Nat { Nil absurd, Cons(_, head) => head }
def List(n).sum(n: Nat): Nat { Nil => Nil }
`;
  await app.openProgram(program, "2 errors");
  const states = {
    "Nil.first": "absurd",
    "Cons.first": "code",
    "Nil.sum": "ill-typed",
    "Cons.sum": "missing",
  };
  const looks = new Set();
  for (const [key, state] of Object.entries(states)) {
    await expect(app.cell(key)).toHaveAttribute("data-state", state);
    const look = (node: Element) => {
      const { background, border } = getComputedStyle(node, "::after");
      return background + border;
    };
    looks.add(await app.cell(key).evaluate(look));
  }
  expect(looks.size).toBe(4);

  await app.cell("Cons.sum").click();
  await page.getByRole("menuitem", { name: "Add 1 missing case" }).click();
  await expect(app.cell("Cons.sum")).toHaveText("?");
});

test("a lambda is a row of its function type", async ({ app, page }) => {
  await app.open();
  await app.choose("turtle");
  await page.getByRole("tab", { name: "main.pol" }).click();
  await app.clickAt("=> ste|ps.plus(steps)");
  await expect(app.grid).toHaveAccessibleName("Matrix of Fun");
  await expect(app.grid.getByRole("rowheader")).toHaveText("comatch in main");
  await expect(app.grid.locator("[aria-selected=true]")).toHaveText("x.plus(x)");
});

test("a declaration that is half typed keeps its column", async ({ app, page }) => {
  await app.open();
  await app.clickAt("Num(value) => value|,");
  await page.keyboard.type(".");
  await expect(app.status).toHaveText("1 error");
  await expect(app.cell("Num.eval")).toHaveAttribute("data-state", "ill-typed");
  await expect(app.cell("Add.eval")).toHaveAttribute("data-state", "code");
});

test("a flip turns the bands from columns to rows, and keeps the cell", async ({ app }) => {
  await app.open();
  const gaps = () =>
    app.cell("Add.size").evaluate((node) => {
      const { top, left } = getComputedStyle(node, "::before");
      return { top, left };
    });
  await app.cell("Add.size").click();
  expect(await gaps()).toEqual({ top: "0px", left: "4px" });
  await app.flipTo("codata");
  await expect.poll(gaps).toEqual({ top: "4px", left: "0px" });
  expect(await app.text()).toContain("codef Add(left right: Exp): Exp {");
  expect(await app.selection()).toBe(".size => S(left.size.plus(right.size))");
});

test("flipping back restores the text, even unformatted and after a reload", async ({
  app,
  page,
}) => {
  const program = `def Bit.not:Bit{ On=>Off,  Off=>On }\ndata Bit{Off,On}
let f(b: Bit): Bit { b.match { Off => On, On => On } }\n`;
  await app.openProgram(program);
  await app.flipTo("codata");
  await page.reload();
  await app.flipTo("data");
  await app.expectText(program);
});

test("one undo takes back a flip of several files, and so does flipping back", async ({ app }) => {
  await app.open();
  await app.choose("turtle");
  const before = await app.files();
  await app.flipTo("codata");
  expect((await app.files())["measure.pol"]).not.toContain("def Route.ink");
  await app.press("Control+z");
  expect(await app.files()).toEqual(before);
  await app.press("Control+Shift+z");
  await app.flipTo("data");
  expect(await app.files()).toEqual(before);
});

test("a flip is refused with its reason", async ({ app }) => {
  const broken = TOUR.replace("=> value,", "=> velue,");
  await app.openProgram(broken, "1 error");
  await app.button("Flip to codata").click();
  await expect(app.notice).toContainText("Exp was not flipped");
  await expect(app.notice).toContainText("velue");
  await app.expectText(broken);
});
