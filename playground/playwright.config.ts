import { defineConfig } from "@playwright/test";

const port = Number(process.env.PORT ?? 8437);

export default defineConfig({
  testDir: process.env.TESTS ?? "tests",
  workers: 1,
  reporter: "list",
  // These only bound a failure, so they leave room for a debug build on a busy machine.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  webServer: { command: `./serve ${port}`, port, stderr: "ignore" },
  use: {
    baseURL: `http://127.0.0.1:${port}/`,
    viewport: { width: 1360, height: 860 },
    actionTimeout: 30_000,
    screenshot: "only-on-failure",
    launchOptions: { executablePath: process.env.CHROMIUM, args: ["--disable-gpu"] },
  },
});
