import { expect } from "@playwright/test";
import { fixture, test } from "./planner";

const DAY = fixture("30-305.json");

test("a file becomes a map, a Gantt chart and a gap, and the exports pass the checker", async ({ page, planner }) => {
  await planner.open(DAY);
  await planner.waitForPlan();
  await expect(page.getByTestId("gap")).toContainText(/^\d+ of 305 tasks; no plan /);
  await planner.stop();

  const plan = await planner.checkedPlan(DAY);
  for (const name of ["objective", "bound", "gap", "cost", "cost_gap"] as const) {
    expect(await planner.figure(name)).toBe(plan[name]);
  }
  await expect(page.locator("[data-technician]")).toHaveCount(30);
  for (const { technician, visits } of plan.routes) {
    const bars = planner.row(technician).locator("[data-task]");
    expect(await bars.evaluateAll((all) => all.map((bar) => bar.dataset.task))).toEqual(visits.map(({ task }) => task));
  }
  const colours = await page.locator("[data-testid=map] canvas").evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
    return new Set(new Uint32Array(data.buffer)).size;
  });
  expect(colours).toBeGreaterThan(500);

  expect(new Set(plan.unscheduled.map(({ reason }) => reason)).size).toBeGreaterThan(1);
  const [{ task, reason }] = plan.unscheduled;
  await page.getByRole("searchbox").fill(task);
  await expect(planner.entries.filter({ has: page.getByText(task, { exact: true }) })).toContainText(reason);
  await planner.checkedPlan(await planner.export("Day (JSON)"));
});

test("Stop ends the solvers and keeps the plan, and Solve goes on from it", async ({ page, planner }) => {
  await planner.open(DAY);
  await planner.waitForPlan();
  await planner.stop();
  const kept = await planner.figure("objective");
  await expect.poll(() => page.workers().length, "only the explainer stays").toBe(1);

  await page.getByLabel("Time limit").selectOption("5 s");
  await planner.button("Solve").click();
  await expect(planner.button("Stop")).toBeVisible();
  expect(await planner.figure("objective")).toBeGreaterThanOrEqual(kept);
  await expect(page.getByText("Stopped after 5 s")).toBeVisible();
  expect((await planner.checkedPlan(DAY)).objective).toBeGreaterThanOrEqual(kept);
});

test("a plan exported while solving has its reasons", async ({ planner }) => {
  await planner.open(DAY);
  await planner.waitForPlan();
  const { unscheduled } = await planner.checkedPlan(DAY);
  expect(unscheduled.length).toBeGreaterThan(0);
  for (const { reason } of unscheduled) expect(reason).not.toMatch(/Working out|Not in this plan/);
});

test("a proof ends the run, and the score's parts are a click away", async ({ page, planner }) => {
  await planner.prove(fixture("rules.json"));
  await expect(planner.button("Solve")).toBeVisible();
  expect((await planner.checkedPlan(fixture("rules.json"))).status).toBe("optimal");
  await expect(page.getByText("Routes generated")).toBeHidden();
  await planner.button("Breakdown").click();
  await expect(page.getByText("Routes generated")).toBeVisible();
  await expect(page.getByText("Value of tasks done").locator("..")).toContainText("4,000.0");
});

test("a required task that is left out is plain to see", async ({ page, planner }) => {
  const day = JSON.parse(fixture("rules.json"));
  day.tasks.find(({ id }: { id: string }) => id === "weld").required = true;
  await planner.open(JSON.stringify(day));
  await page.getByRole("button", { name: "Incomplete: 1 required task left out" }).click();
  await expect(planner.details).toContainText(/Left out\..*welding/);
});

test("the advanced settings choose the method and the workers, and a refusal says why", async ({ page, planner }) => {
  const day = JSON.parse(fixture("rules.json"));
  await planner.prove(JSON.stringify(day));
  const optimum = await planner.figure("objective");
  await planner.choose("File", "Advanced settings");
  await page.getByLabel("Method").selectOption("ilp");
  await page.getByLabel("Most workers").selectOption("1");
  await page.getByLabel("Seed").fill("-1");
  await planner.button("Save").click();
  await expect(page.getByRole("alert")).toContainText("whole number");
  await page.getByLabel("Seed").fill("7");
  await planner.button("Save").click();

  await planner.open(JSON.stringify({ ...day, weights: { ...day.weights, balance: 1 } }));
  await expect(page.getByRole("alert")).toContainText(/ilp refuses this day.*weights\.balance/);
  await expect(planner.button("Solve")).toBeVisible();

  await planner.prove(JSON.stringify(day));
  expect((await planner.checkedPlan(JSON.stringify(day))).objective).toBeCloseTo(optimum, 4);
  await planner.button("Breakdown").click();
  await expect(page.getByText("Routes generated").locator("..")).toHaveText(/^Routes generated\s*0$/);
  await expect(page.getByText("Workers", { exact: true }).locator("..")).toHaveText(/^Workers\s*1$/);
});

const DEATHS = {
  throws: () => void setTimeout(() => { throw new Error("on purpose"); }),
  "ends without a word": () => void setTimeout(() => self.close()),
};
for (const [how, die] of Object.entries(DEATHS)) {
  test(`a worker that ${how} gives a message and loses nothing`, async ({ page, planner }) => {
    await planner.open(DAY);
    await planner.waitForPlan();
    const before = await planner.figure("objective");
    await page.workers()[1].evaluate(die);
    await expect(page.getByRole("alert")).toContainText("The best plan is kept");
    await expect(planner.button("Solve")).toBeVisible();
    expect((await planner.checkedPlan(DAY)).objective).toBeGreaterThanOrEqual(before);
    await planner.button("Solve").click();
    await expect(planner.button("Stop")).toBeVisible();
    await expect(page.getByRole("alert")).toHaveCount(0);
  });
}

test("the death of the worker that explains gives a message, and the plan can still be exported", async ({ page, planner }) => {
  await planner.prove(fixture("rules.json"));
  await expect.poll(() => page.workers().length).toBe(1);
  await page.workers()[0].evaluate(DEATHS.throws);
  await expect(page.getByRole("alert")).toContainText("The plan is kept");
  await planner.putOff("test");
  await planner.checkedPlan(await planner.export("Day (JSON)"));
});

test("a worker that cannot be loaded gives a message, and Solve tries again", async ({ page, context, planner }) => {
  await context.route("**/worker_bg.wasm", (route) => route.fulfill({ status: 404 }));
  await page.reload();
  await planner.open(fixture("rules.json"));
  await expect(page.getByRole("alert")).toContainText("worker failed");
  await context.unrouteAll();
  await planner.button("Solve").click();
  await planner.waitForPlan();
});
