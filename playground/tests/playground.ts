// The page as a user handles it. Every test also fails on an uncaught error, and on a request to
// another host.

import { readFileSync } from "node:fs";
import { deflateSync, inflateSync } from "node:zlib";
import { type Page, test as base, expect } from "@playwright/test";

export { expect };

export function fixture(path: string) {
  return readFileSync(new URL(`../../fixtures/${path}`, import.meta.url), "utf8");
}

export const TOUR = fixture("expression_problem.pol");
export const NAT = "data Nat { Z, S(pred: Nat) }\n";

/** Written from the manual's description of the format, and not with the page's code. */
export function link(payload: unknown) {
  return `#v1.${deflateSync(JSON.stringify(payload)).toString("base64url")}`;
}

export function linkTo(text: string) {
  return link({ files: [{ path: "main.pol", text }] });
}

export class Playground {
  constructor(readonly page: Page) {}

  get editor() {
    return this.page.getByRole("textbox", { name: "Program" });
  }

  get status() {
    return this.page.locator("#status");
  }

  get notice() {
    return this.page.locator("#notice");
  }

  get grid() {
    return this.page.getByRole("grid");
  }

  button(name: string) {
    return this.page.getByRole("button", { name, exact: true });
  }

  cell(key: string) {
    return this.page.locator(`#matrix [data-key="${key}"]`);
  }

  async open(fragment = "") {
    await this.page.goto(`./${fragment}`);
    await expect(this.status).not.toHaveAttribute("data-state", "busy");
  }

  /** Opens a program from a link, and waits for its verdict. */
  async openProgram(text: string, status = "Well typed") {
    await this.page.goto(`./${linkTo(text)}`);
    await expect(this.page.getByRole("tab")).toHaveText("main.pol");
    await expect(this.status).toHaveText(status);
  }

  async choose(example: string) {
    await this.page.locator("#programs").selectOption(example);
  }

  /** The editor renders only the lines in view, so this reads the document behind them. */
  private state() {
    return this.editor.evaluate((node) => {
      const { doc, selection } = node.cmTile.root.view.state;
      return { text: doc.toString(), from: selection.main.from, to: selection.main.to };
    });
  }

  async text(): Promise<string> {
    return (await this.state()).text;
  }

  async selection() {
    const { text, from, to } = await this.state();
    return text.slice(from, to);
  }

  async expectText(text: string) {
    await expect.poll(() => this.text()).toBe(text);
  }

  /** Where the `|` of `marked` is on the screen. The rest of it is text in the program. */
  async pointAt(marked: string) {
    const start = (await this.text()).indexOf(marked.replace("|", ""));
    expect(start, marked).not.toBe(-1);
    return this.editor.evaluate(
      async (node, offset) => {
        const { view } = node.cmTile.root;
        view.dispatch({ effects: view.constructor.scrollIntoView(offset, { yMargin: 40 }) });
        await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
        const { left, top, bottom } = view.coordsAtPos(offset);
        return [left + 1, (top + bottom) / 2] as [number, number];
      },
      start + marked.indexOf("|"),
    );
  }

  async clickAt(marked: string) {
    await this.page.mouse.click(...(await this.pointAt(marked)));
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async paste(text: string) {
    await this.editor.focus();
    await this.editor.evaluate((node, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      node.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }, text);
  }

  async replaceAll(text: string) {
    await this.editor.press("Control+a");
    await this.paste(text);
  }

  async flipTo(polarity: string) {
    await this.button(`Flip to ${polarity}`).click();
    await expect(this.grid).toHaveAttribute("data-polarity", polarity);
  }

  async act(title: string) {
    await this.press("Control+.");
    await this.page.getByRole("menuitem", { name: title }).click();
  }

  async share() {
    await this.button("Share").click();
    await expect(this.page.getByRole("dialog")).toBeVisible();
    const address = await this.page.getByRole("textbox", { name: "Link" }).inputValue();
    await this.button("Close").click();
    return address;
  }

  /** All files, by path. */
  async files() {
    const packed = Buffer.from((await this.share()).split("#v1.")[1], "base64url");
    const { files } = JSON.parse(inflateSync(packed).toString());
    return Object.fromEntries(files.map(({ path, text }) => [path, text]));
  }
}

export const test = base.extend<{ app: Playground }>({
  app: async ({ page, context, baseURL }, use) => {
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("request", (request) => {
      if (!request.url().startsWith(baseURL)) faults.push(request.url());
    });
    page.on("console", (message) => {
      if (message.text().includes("Content Security Policy")) faults.push(message.text());
    });
    await use(new Playground(page));
    expect(faults).toEqual([]);
  },
});
