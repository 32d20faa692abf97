// Drives the page as a user does. Every test also fails on an uncaught error or a request to another host.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

export const ROOT = resolve(import.meta.dirname, "../..");
const COMMAND = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug/fieldday");

export interface Plan {
  objective: number;
  bound: number | null;
  gap: number | null;
  cost: number;
  cost_gap: number | null;
  status: string;
  routes: { technician: string; visits: { task: string }[] }[];
  unscheduled: { task: string; reason: string }[];
}

export function fixture(name: string): string {
  return readFileSync(resolve(import.meta.dirname, "fixtures", name), "utf8");
}

/** Has the command line check a plan against a day. */
export function checked(day: string, plan: string): Plan {
  const [dayPath, planPath] = ["day.json", "plan.json"].map((name) => base.info().outputPath(name));
  writeFileSync(dayPath, day);
  writeFileSync(planPath, plan);
  const check = spawnSync(COMMAND, ["check", dayPath, planPath], { encoding: "utf8" });
  expect(check.status, `${check.error ?? ""}${check.stdout}${check.stderr}`).toBe(0);
  return JSON.parse(plan);
}

export class Planner {
  readonly details: Locator;
  readonly entries: Locator;

  constructor(readonly page: Page) {
    this.details = page.getByRole("complementary", { name: "Details" });
    this.entries = page.getByTestId("left-out").getByRole("option");
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  bar(task: string): Locator {
    return this.page.locator(`[data-task="${task}"]`);
  }

  row(technician: string): Locator {
    return this.page.locator(`[data-technician="${technician}"]`);
  }

  /** A button of the strip of days, by its place in the file or "all". */
  day(day: number | "all"): Locator {
    return this.page.getByTestId("days").locator(`[data-day="${day}"]`);
  }

  async open(text: string, name = "day.json"): Promise<void> {
    const file = { name, mimeType: "application/json", buffer: Buffer.from(text) };
    await this.page.locator("input[type=file]").first().setInputFiles(file);
  }

  /** Opens a day that is small enough to prove, and waits for the proof. */
  async prove(text: string): Promise<void> {
    await this.open(text);
    await expect(this.page.getByRole("heading", { name: "The best possible plan" })).toBeVisible();
  }

  async waitForPlan(): Promise<void> {
    await expect(this.page.locator("[data-task]").first()).toBeVisible();
  }

  /** Stops the run, unless it has ended by itself. */
  async stop(): Promise<void> {
    await this.button("Stop").evaluateAll((buttons) => buttons.forEach((button) => (button as HTMLElement).click()));
    await expect(this.button("Solve")).toBeVisible();
  }

  /** The share of the map's pixels that have a colour of the style sheet. */
  mapShare(colour: string): Promise<number> {
    return this.page.locator("[data-testid=map] canvas").evaluate((canvas: HTMLCanvasElement, colour) => {
      const pixels = new DataView(canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
      const wanted = parseInt(getComputedStyle(canvas).getPropertyValue(colour).slice(1) + "ff", 16);
      const count = pixels.byteLength / 4;
      return Array.from({ length: count }).filter((_, index) => pixels.getUint32(4 * index) === wanted).length / count;
    }, colour);
  }

  async choose(menu: string, item: string): Promise<void> {
    await this.button(menu).click();
    await this.page.getByRole("menuitem", { name: item, exact: true }).click();
  }

  /** Makes the simplest edit: a planned task is not for today. */
  async putOff(task: string): Promise<void> {
    await this.bar(task).click();
    await this.button("Not today").click();
    await expect(this.bar(task)).toHaveCount(0);
  }

  async figure(name: "objective" | "bound" | "gap" | "cost" | "cost_gap"): Promise<number> {
    return Number(await this.page.getByTestId(name).getAttribute("data-value"));
  }

  async export(item: "Plan (JSON)" | "Day (JSON)"): Promise<string> {
    const download = this.page.waitForEvent("download");
    await this.choose("Export", item);
    return readFileSync(await (await download).path(), "utf8");
  }

  /** Exports the plan, and has the command line check it against a day. */
  async checkedPlan(day: string): Promise<Plan> {
    return checked(day, await this.export("Plan (JSON)"));
  }
}

export const test = base.extend<{ planner: Planner }>({
  planner: async ({ page, context, baseURL }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => void (error.message.includes("on purpose") || faults.push(error.message)));
    context.on("request", (request) => {
      if (new URL(request.url()).origin !== new URL(baseURL!).origin) faults.push(`asked for ${request.url()}`);
    });
    await page.goto("./");
    await use(new Planner(page));
    expect(faults).toEqual([]);
  },
});
