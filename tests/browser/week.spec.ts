// A dispatcher's week: from a workbook with a rota, through a call and a sickness, to the next day.
import { resolve } from "node:path";
import { expect } from "@playwright/test";
import { type Planner, test } from "./planner";

const DAY = 24 * 3600;

interface Visit {
  task: string;
  technician: string;
  start: number;
}

/** Exports day and plan, which must pass `check` together. */
async function checked(planner: Planner): Promise<{ date: string; visits: Visit[] }> {
  const day = await planner.export("Day (JSON)");
  const { routes } = await planner.checkedPlan(day);
  const visits = routes.flatMap(({ technician, visits }) => (visits as Visit[]).map(({ task, start }) => ({ task, technician, start })));
  return { date: JSON.parse(day).date, visits: visits.sort((a, b) => a.task.localeCompare(b.task)) };
}

test("a week from a workbook takes a call for Thursday and two days of sickness, and moves on a day", async ({ planner, page }) => {
  const dialog = page.getByRole("dialog");
  const box = (label: string) => dialog.getByLabel(label, { exact: true });
  const dayOf = (visit: Visit): number => Math.floor(visit.start / DAY);
  await page.locator("input[type=file]").first().setInputFiles(resolve(import.meta.dirname, "fixtures/week.xlsx"));
  await planner.button("Plan the 5 days").click();
  await expect(page.getByRole("heading", { name: "The best possible plan" })).toBeVisible();
  await expect(page.getByTestId("days")).toContainText(/Mon 1 Mar.*Fri 5 Mar/s);

  await planner.choose("Add", "Book a call");
  await box("Takes").fill("45");
  await box("Task").fill("Mrs Hale");
  await box("Place").fill("52.51, -1.86");
  const offers = page.getByRole("region", { name: "Offers" }).getByRole("button");
  await expect(offers).toHaveText([/^Mon/, /^Tue/, /^Wed/, /^Thu/, /^Fri/]);
  await offers.filter({ hasText: "Thu 4 Mar" }).click();
  await expect(planner.bar("task-1")).toBeVisible();
  await planner.choose("Day", "Hand out");

  await page.getByTestId("days").locator('[data-day="1"]').click();
  await planner.row("Ann").getByText("Ann", { exact: true }).click();
  await planner.button("Off from…").click();
  await expect(box("Off from")).toHaveValue("Tue 2 Mar");
  await box("Back on").fill("Thu");
  await page.keyboard.press("Enter");
  const calls = page.getByRole("region", { name: "Whom to tell" });
  await expect(calls).toContainText(/Drop “J2” at \d\d:\d\d on Tue 2 Mar/);
  await planner.button("Mark as told").click();
  const before = await checked(planner);
  expect(before.visits.map(({ task }) => task)).toEqual(["J1", "J2", "J3", "J4", "J5", "J6", "J7", "task-1"]);
  expect(dayOf(before.visits[7])).toBe(3);
  const annsDays = before.visits.filter((visit) => visit.technician === "Ann").map(dayOf);
  expect(annsDays.filter((day) => day === 1 || day === 2)).toEqual([]);
  expect(annsDays).toContain(4);

  await planner.choose("Day", "Next day");
  await expect(dialog).toContainText(/Mon 1 Mar .* closed/);
  await planner.button("Open the next day").click();
  await expect(page.getByTestId("days")).not.toContainText("Mon 1 Mar");
  await expect(planner.button("Handed out · all told")).toBeVisible();
  const rest = before.visits.filter((visit) => dayOf(visit) > 0).map((visit) => ({ ...visit, start: visit.start - DAY }));
  expect(await checked(planner)).toEqual({ date: "2027-03-02", visits: rest });
});
