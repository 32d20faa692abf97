// Scenarios side by side, handing out, and the next day.
import { expect } from "@playwright/test";
import { fixture, test } from "./planner";

const RULES = fixture("rules.json");

test("a scenario is copied, compared, proven better and adopted", async ({ page, planner }) => {
  await planner.prove(RULES);
  await planner.putOff("test");
  await planner.choose("Main plan", "New scenario");
  await page.keyboard.type("Main plan\n");
  await expect(page.getByRole("alert")).toContainText("Another scenario has that name");
  await page.getByLabel("Name").fill("With test");
  await page.keyboard.press("Enter");
  await planner.button("Today after all").click();

  await planner.choose("With test", "Compare");
  const judgement = page.getByTestId("judgement");
  await expect(judgement).toContainText("“Main plan” has no ceiling");
  await expect(page.getByRole("row", { name: "Tasks done" }).getByRole("cell")).toHaveText(["3", "4", "+1"]);
  await planner.button("Find its best").first().click();
  await expect(judgement).toContainText("“With test” is proven better");
  await page.getByLabel("Second scenario").selectOption("Main plan");
  await expect(judgement).toContainText("Too close to call");
  await page.getByLabel("Second scenario").selectOption("With test");
  await planner.button("Adopt").click();
  await expect(page.getByTestId("scenario")).toHaveText("Main plan");
  await expect(planner.bar("test")).toBeVisible();
  await planner.checkedPlan(RULES);

  await planner.button("Undo").click();
  await expect(planner.bar("test")).toHaveCount(0);
  await planner.choose("Main plan", "With test");
  await planner.choose("With test", "Rename");
  await page.keyboard.type("All four\n");
  await planner.choose("All four", "Delete scenario");
  await expect(page.getByTestId("outcome")).toHaveText("Deleted “All four”.");
});

test("after a hand-out, a change lists whom to tell until they are told", async ({ page, planner }) => {
  await planner.prove(RULES);
  await planner.choose("Day", "Hand out");
  await expect(planner.button("Handed out · all told")).toBeVisible();
  await planner.putOff("test");
  const calls = page.getByRole("region", { name: "Whom to tell" });
  await expect(calls.getByLabel("Technicians")).toHaveText(/Ann.*Drop “test” at 15:00/);
  await expect(calls.getByLabel("Customers")).toHaveText(/test.*The visit at 15:00 is off for today/);
  await expect(planner.button("2 calls to make")).toBeVisible();
  await planner.button("Mark as told").click();
  await expect(calls).toBeHidden();
  await expect(planner.button("Handed out · all told")).toBeVisible();
});

test("the next day has what is left, and today stays among the recent days", async ({ page, planner }) => {
  await planner.prove(JSON.stringify({ ...JSON.parse(RULES), date: "2027-02-28" }));
  await planner.choose("Day", "Next day");
  await expect(page.getByRole("dialog")).toContainText("Carried over: 1 task put off, 1 task left out");
  await planner.button("Open the next day").click();
  await expect(planner.bar("paint")).toBeVisible();
  const next = await planner.export("Day (JSON)");
  expect(JSON.parse(next)).toMatchObject({ date: "2027-03-01", tasks: [{ id: "weld" }, { id: "paint" }] });
  await planner.checkedPlan(next);

  await planner.choose("File", "Recent days");
  await page.getByRole("button", { name: /2027-02-28/ }).click();
  await expect(planner.bar("fit")).toBeVisible();
});
