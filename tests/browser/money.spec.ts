// Money and paid time: the step that asks for costs, the timetable, and the forms.
import { expect } from "@playwright/test";
import { fixture, test } from "./planner";

test("three figures put a day in money, and one undo takes it back", async ({ page, planner }) => {
  await planner.prove(fixture("rules.json"));
  const [points, cost] = [await planner.figure("objective"), planner.row("ann").locator(".cost")];
  await expect(cost).toHaveCount(0);
  await planner.button("What does it cost you?").click();
  const step = page.getByRole("dialog");
  await step.getByLabel("An hour of a technician").fill("£24");
  await step.getByLabel("A kilometre").fill("0,30");
  await step.getByLabel("A missed job").fill("5");
  await expect(step).toContainText("doing a typical one costs about");
  await step.getByLabel("A missed job").fill("150");
  await expect(step).not.toContainText("doing a typical one");
  await expect(step).toContainText("A minute late is taken to cost £0.40.");
  await planner.button("Save and solve").click();
  await expect(page.getByText(/^Proven after/)).toBeVisible();
  await expect(cost).toHaveText(/^£\d/);
  await expect(planner.button("What does it cost you?")).toHaveCount(0);
  await planner.checkedPlan(await planner.export("Day (JSON)"));

  await page.keyboard.press("Control+z");
  await expect(cost).toHaveCount(0);
  expect(await planner.figure("objective")).toBe(points);
});

test("the timetable shows paid time and its cost, which follow a form", async ({ page, planner }) => {
  await planner.prove(fixture("paid.json"));
  const [ann, bob] = ["ann", "bob"].map((who) => planner.row(who));
  for (const title of [/^Commute 07:40/, /^Set-up 08:10/, /^Paid wait 11:30/, /^Unpaid break 12:00/]) {
    await expect(ann.getByTitle(title)).toBeVisible();
  }
  // The commute has widened the axis, and the ruler has gone with it.
  const [tick, hours] = await Promise.all([page.locator(".ruler").getByText("08:00"), ann.getByTitle(/^Hours/)].map((it) => it.boundingBox()));
  expect(Math.abs(tick!.x + tick!.width / 2 - hours!.x)).toBeLessThan(2);
  await expect(ann.getByRole("rowheader")).toContainText("2 · 5.8 h paid£178");
  await expect(bob.getByRole("rowheader")).toContainText("free · 4.0 h paid£80");

  await ann.getByRole("rowheader").click();
  await expect(planner.details).toContainText("£177.92, of which £142.92 is wages");
  await planner.button("Edit…").click();
  await page.getByLabel("Breaks 1: Unpaid").uncheck();
  await page.getByText("Pay and costs").click();
  await page.getByLabel("Cost an hour").fill("£30");
  await planner.button("Save").click();
  await expect(ann.getByRole("rowheader")).toContainText("2 · 6.3 h paid£225");
});
