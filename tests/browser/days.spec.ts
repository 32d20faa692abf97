import { expect, type Locator } from "@playwright/test";
import { fixture, type Planner, test } from "./planner";

/** Its one best plan: ann does boiler on Monday; bob does alarm that night, and tank and pump in Tuesday's two shifts. */
const WEEK = fixture("four-days.json");

async function carry({ page }: Planner, from: Locator, to: Locator): Promise<void> {
  await from.hover();
  await page.mouse.down();
  const box = (await to.boundingBox())!;
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 3 });
}

test("each day has its own timetable, and a search leads to a task's day", async ({ page, planner }) => {
  await planner.prove(WEEK);
  await expect(page.getByText("Deadlines missed").locator("..")).toContainText("1 with 1 left out");
  await expect(planner.day(3)).toHaveAccessibleDescription(/1 promise or deadline missed/);
  await expect(planner.bar("alarm")).toHaveAccessibleName("alarm, 02:00–03:00");
  await expect(planner.bar("pump")).toHaveCount(0);
  await expect(page.getByText("1 of these could go on Mon 1 Mar")).toBeVisible();

  await page.getByRole("button", { name: "Planned" }).click();
  await page.getByLabel("Search tasks").fill("pump");
  await planner.entries.click();
  await expect(planner.day(1)).toHaveAttribute("aria-pressed", "true");
  await expect(planner.row("bob").locator("[data-task]")).toHaveCount(2);
  await expect(planner.details).toContainText("Tue 2 Mar, 15:00–16:00");
  expect(await page.locator(".workspace").innerText()).not.toMatch(/\b([3-9]\d|2[5-9]):\d\d/);

  await planner.button("1 appointment and 1 due task left out").click();
  await expect(planner.row("bob")).toContainText("no shift");
  await planner.day(3).press("ArrowRight");
  await expect(planner.day("all")).toBeFocused();
  await planner.row("bob").locator("[data-day='1']").click();
  await expect(planner.day(1)).toHaveAttribute("aria-pressed", "true");
});

test("a task moves to another day by the strip, by a cell and by the keys", async ({ page, planner }) => {
  await planner.prove(WEEK);
  await carry(planner, planner.bar("boiler"), planner.day(3));
  await expect(page.locator(".forecast")).toContainText(/ann, Thu 4 Mar, .*3 days past its deadline/);
  await page.mouse.up();
  await expect(page.getByTestId("outcome")).toContainText("1 more deadline missed");
  await expect(planner.bar("boiler")).toHaveCount(0);

  await planner.day("all").click();
  const cell = (who: string, day: number) => planner.row(who).locator(`[data-day="${day}"]`);
  await carry(planner, planner.bar("boiler"), cell("bob", 1));
  await page.mouse.up();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("gas");
  await planner.button("Cancel").click();
  await carry(planner, planner.bar("boiler"), cell("ann", 1));
  await page.mouse.up();
  await expect(cell("ann", 1).locator("[data-task=boiler]")).toBeVisible();

  await planner.bar("boiler").click();
  for (const key of ["Enter", "Shift+D", "Enter"]) await page.keyboard.press(key);
  await expect(planner.day(0)).toHaveAttribute("aria-pressed", "true");
  await expect(planner.bar("boiler")).toBeVisible();
  await planner.checkedPlan(await planner.export("Day (JSON)"));
});
