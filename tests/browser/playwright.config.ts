// `cargo xtask test` builds and serves the site, finds the browser, and sets both variables.
import { defineConfig } from "@playwright/test";

export default defineConfig({
  outputDir: "../../test-results",
  reporter: "list",
  forbidOnly: true,
  // A test waits for much of its time, so two run side by side. Smoke tests and benchmarks keep to one.
  workers: 2,
  // These only end a test that hangs.
  timeout: 180_000,
  expect: { timeout: 60_000 },
  use: {
    baseURL: process.env.FIELDDAY_URL,
    actionTimeout: 60_000,
    // Else each test would download the site twice. offline.spec.ts allows them.
    serviceWorkers: "block",
    viewport: { width: 1440, height: 900 },
    launchOptions: { executablePath: process.env.CHROMIUM },
  },
  projects: [
    { name: "tests", testMatch: "*.spec.ts", fullyParallel: true },
    { name: "smoke", testMatch: "*.smoke.ts", workers: 1 },
    { name: "bench", testMatch: "*.bench.ts", workers: 1 },
    { name: "screenshot", testMatch: "screenshot.ts" },
  ],
});
