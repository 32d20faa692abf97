import { expect } from "@playwright/test";
import { test } from "./planner";

/** Ann drives 40 km to do both jobs. Bob costs £50 to send out, and nobody can weld. */
const DAY = JSON.stringify({
  format: "fieldday/1",
  currency: "GBP",
  weights: { travel: 0, distance: 0.5 },
  travel: { car: { speed_kmh: 60, detour: 1 } },
  locations: [{ id: "yard", x: 0, y: 0 }, { id: "mill", x: 10, y: 0 }, { id: "farm", x: 20, y: 0 }],
  technicians: [
    { id: "ann", start: "yard", end: "yard", hours: [["08:00", "17:00"]] },
    { id: "bob", start: "yard", end: "yard", hours: [["08:00", "17:00"]], fixed_cost: 50 },
  ],
  tasks: [
    { id: "boiler", location: "mill", duration: "1h" },
    { id: "pump", location: "farm", duration: "1h" },
    { id: "weld", location: "farm", duration: "1h", skills: { welding: 1 }, outsource_cost: 70 },
  ],
});

test("with a currency, the headline, its parts, a move and its outcome are money", async ({ page, planner }) => {
  await planner.prove(DAY);
  const summary = page.getByRole("region", { name: "Summary of the plan" });
  await expect(summary.getByRole("heading", { level: 2 })).toHaveText("A cost of £20.00; the best possible plan");
  await expect(summary.getByText("Left out, charged").locator("..")).toContainText("£70.00");
  await expect(summary.getByRole("img", { name: "The plan's cost and its floor, over time" })).toBeVisible();
  const plan = await planner.checkedPlan(DAY);
  for (const name of ["cost", "cost_gap"] as const) expect(await planner.figure(name)).toBe(plan[name]);
  await planner.button("Breakdown").click();
  await expect(summary.getByText("Value less costs").locator("..")).toContainText("£1,910.00");
  await page.keyboard.press("Escape");

  await planner.bar("boiler").click();
  for (const key of ["Enter", "ArrowDown"]) await page.keyboard.press(key);
  await expect(page.getByText("Costs £60.00 more: 20 min more driving").first()).toBeAttached();
  await page.keyboard.press("Enter");
  await expect(page.getByText("Costs £60.00 more. 20 min more driving.")).toBeVisible();
  await expect(summary.getByRole("heading", { level: 2 })).toHaveText("A cost of £80.00");
  await expect(page.getByTestId("cost_gap")).toHaveCount(0);
});
