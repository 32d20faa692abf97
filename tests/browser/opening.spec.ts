import { expect } from "@playwright/test";
import { fixture, test } from "./planner";

const RULES = fixture("rules.json");

for (const example of ["A heating firm", "Door to door", "Home care", "A utility's backlog"]) {
  test(`one click on "${example}" gives a valid plan`, async ({ page, planner }) => {
    await expect(page.getByText("never leave this computer")).toBeVisible();
    await page.getByRole("button", { name: example }).click();
    await expect(page.getByRole("heading", { level: 1 })).toContainText("(synthetic)");
    await planner.waitForPlan();
    await planner.stop();
    await planner.checkedPlan(await planner.export("Day (JSON)"));
  });
}

test("a dropped file replaces a day that is being solved", async ({ page, planner }) => {
  await planner.open(fixture("30-305.json"));
  await planner.waitForPlan();
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "day.json"));
    return transfer;
  }, RULES);
  await page.getByTestId("map").dispatchEvent("drop", { dataTransfer });
  await expect(page.getByRole("heading", { name: "The best possible plan" })).toBeVisible();
  await expect(page.locator("[data-technician]")).toHaveCount(3);
  await expect.poll(() => page.workers().length).toBe(1);
  await planner.checkedPlan(RULES);
});

test("a bad file has all its errors named, and loses nothing", async ({ page, planner }) => {
  await planner.open("{\n\n,", "broken.json");
  await expect(page.getByRole("alert")).toContainText(/broken\.json.*line 3/s);

  await planner.prove(RULES);
  await expect(page.getByRole("alert")).toHaveCount(0);
  const objective = await planner.figure("objective");
  await planner.open(RULES.replace("08:30", "09:75").replace('"location": "inn"', '"location": "pub"'));
  await expect(page.getByRole("alert")).toContainText("09:75");
  await expect(page.getByRole("alert")).toContainText("pub");
  expect((await planner.checkedPlan(RULES)).objective).toBe(objective);
  await planner.button("Dismiss").click();
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a likely slip gives a warning, and the day is solved", async ({ page, planner }) => {
  await planner.prove(RULES.replace('"hours": []', '"hours": [["08:00", "40:00"]]'));
  await expect(page.getByRole("status")).toContainText("cat");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a day without coordinates has no map, and long hours do not squeeze the work", async ({ page, planner }) => {
  await planner.prove(JSON.stringify({
    format: "fieldday/1",
    locations: [{ id: "a" }, { id: "b" }],
    travel: { car: { durations: [[0, 600], [600, 0]] } },
    technicians: [{ id: "t", start: "a", hours: [[0, "48:00"]] }],
    tasks: [{ id: "job", location: "b", duration: "2h" }],
  }));
  await expect(page.getByTestId("map")).toHaveCount(0);
  expect((await planner.bar("job").boundingBox())!.width).toBeGreaterThan(300);
});

test("a day with nothing in it is planned", async ({ planner }) => {
  const day = JSON.stringify({ format: "fieldday/1", locations: [], technicians: [], tasks: [] });
  await planner.prove(day);
  expect((await planner.checkedPlan(day)).objective).toBe(0);
});

test("markup in a file stays text", async ({ page, planner }) => {
  const markup = `<img class=injected src=x onerror="document.title='injected'">`;
  const day = JSON.parse(RULES);
  for (const named of [day, ...day.locations, ...day.technicians, ...day.tasks]) {
    Object.assign(named, { name: markup, extra: { [markup]: markup } });
  }
  day.tasks[4].skills = { [markup]: 1 };
  await planner.prove(JSON.stringify(day));
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(markup);
  await planner.bar("fit").click();
  await expect(planner.details.getByRole("heading", { level: 2 })).toHaveText(markup);
  await expect(planner.entries.first()).toContainText(markup);
  await planner.open(JSON.stringify({ ...day, "<b class=injected>": 1 }), markup);
  await expect(page.getByRole("alert")).toContainText("<b class=injected>");
  await expect(page.locator(".injected")).toHaveCount(0);
});
