import { expect, type Locator } from "@playwright/test";
import { fixture, test } from "./planner";

/** A magenta square. */
const TILE = `<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"><rect width="256" height="256" fill="#f0f"/></svg>`;

test("street tiles are off at first, credited when on, and leave the offline map if they fail", async ({ page, planner, baseURL }) => {
  let isUp = true;
  const asked: string[] = [];
  await page.route("**/tiles/**", (route) => {
    asked.push(route.request().url());
    return route.fulfill(isUp ? { contentType: "image/svg+xml", body: TILE } : { status: 503 });
  });
  await page.getByRole("button", { name: "A heating firm" }).click();
  await planner.waitForPlan();
  await planner.stop();
  const [map, streets] = [page.getByTestId("map"), page.getByRole("switch", { name: "Street tiles" })];
  const sea = (): Promise<number> => planner.mapShare("--map-water");
  await expect(streets).not.toBeChecked();
  expect(await sea()).toBeGreaterThan(0.05);

  await planner.button("Tile server").click();
  await page.getByLabel("Address").fill(`${baseURL}tiles/`);
  await page.getByLabel("Credit to show").fill("© Mock <Maps>");
  await planner.button("Show streets").click();
  await expect(page.getByRole("alert")).toContainText("{z}");
  await page.getByLabel("Address").fill(`${baseURL}tiles/{z}/{x}/{y}`);
  await page.keyboard.press("Enter");
  await expect(map).toContainText("© Mock <Maps>");
  await expect.poll(sea).toBe(0);
  expect(new Set(asked).size).toBe(asked.length);

  await streets.uncheck();
  isUp = false;
  await streets.check();
  await planner.button("Zoom out").first().click();
  await expect(map).toContainText("did not load");
  expect(await sea()).toBeGreaterThan(0.05);
  isUp = true;
  await planner.button("Try again").click();
  await expect.poll(sea).toBe(0);
});

test("the tour is offered, leaves the controls free, shows the firm's own plan, and ends on a week", async ({ page, planner }) => {
  const tour = page.getByRole("region", { name: "Tour" });
  await page.getByRole("button", { name: "tour" }).click();
  await planner.waitForPlan();
  await planner.stop();
  await planner.bar("J101").click();
  await expect(planner.details).toContainText("No heating");
  while (!(await planner.button("See before and after").isVisible())) await planner.button("Next").click();

  await planner.button("See before and after").click();
  const dialog = page.getByRole("dialog", { name: "Before and after" });
  await expect(dialog).toContainText("Your own assignment");
  await expect(dialog).toContainText(/1 visit of your assignment would break a rule.*needs gas level 2/);
  const tasksDone = (plan: string): Locator => dialog.getByRole("row", { name: plan }).getByRole("cell").first();
  await expect(tasksDone("Before")).toHaveText("15");
  await expect(tasksDone("After")).toHaveText(String(await page.locator("[data-task]").count()));
  await page.keyboard.press("Escape");
  await planner.button("Next").click();
  await expect(page.getByTestId("days")).toContainText("Fri 5 Mar");
  await planner.button("Finish").click();
  await expect(tour).toHaveCount(0);

  await planner.button("File").click();
  await page.getByRole("menuitem", { name: "Tour" }).click();
  await planner.button("Skip the tour").click();
  await expect(tour).toHaveCount(0);
});

test("a day with no plan of its own is measured against insertion, and says so", async ({ page, planner }) => {
  const day = JSON.parse(fixture("rules.json"));
  day.locations[1].approximate = true;
  await planner.prove(JSON.stringify(day));
  await expect(page.getByTestId("map")).toContainText("Approximate place");
  await planner.button("Day").click();
  await page.getByRole("menuitem", { name: "Before and after" }).click();
  await expect(page.getByRole("dialog")).toContainText(/Before: Plain insertion.*nobody's real plan/s);
});
