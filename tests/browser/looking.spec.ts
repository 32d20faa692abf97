import { expect, type Locator } from "@playwright/test";
import { fixture, test } from "./planner";

const RULES = fixture("rules.json");

async function width(locator: Locator): Promise<number> {
  return (await locator.boundingBox())!.width;
}

test("the Gantt chart draws drives, waits, breaks, overtime, lateness and links", async ({ page, planner }) => {
  await planner.prove(RULES);
  for (const title of [/^Drive .*, 10 min/, /^Wait/, /^Break 12:.*30 min/, /^Overtime 14:00/]) {
    await expect(planner.row("ann").getByTitle(title).first()).toBeVisible();
  }
  await expect(planner.bar("drain")).toHaveAccessibleName("drain, 08:10–09:10, 40 min late");
  await expect(planner.row("cat")).toContainText("absent");
  await expect(page.locator(".links line")).toHaveCount(2);
  await page.getByLabel("Links").uncheck();
  await expect(page.locator(".links line")).toHaveCount(0);
  await planner.bar("fit").click();
  await expect(page.locator(".links line")).toHaveCount(2);
  await expect(page.locator(".ruler").getByText("Done within 10:00–12:00")).toBeVisible();
});

test("the details show every rule", async ({ planner }) => {
  await planner.prove(RULES);
  await planner.bar("fit").click();
  for (const rule of [
    "RequiredYes", "Placemill", "Takes1 h", "Done within10:00–12:00", "Starts within10:00–10:30", "Needsgas, level 2",
    "Load4", "If left outCosts 70", "PreferredAnn +25", "Not byCat", "Waits fordrain gap of 10 min to 2 h",
    "Starts withlift", "Same persontest", "phone: 555 0100",
  ]) await expect(planner.details).toContainText(rule);

  await planner.details.getByRole("button", { name: "test" }).click();
  await expect(planner.details).toContainText("AppointmentAnn at 15:00");
  await planner.details.getByRole("button", { name: "Ann" }).first().click();
  for (const rule of [
    "Hours08:00–17:00", "Starts atyard", "Travels byvan", "30 min, starting 12:00–12:30", "After 14:00, 0.5 a minute",
    "90% of the usual time", "Capacity9", "At most5 tasks3 h of driving90 km", "If sent outCosts 15",
  ]) await expect(planner.details).toContainText(rule);
});

test("map, Gantt chart and lists share one selection", async ({ page, planner }) => {
  await planner.prove(RULES);
  // The inn lies in the middle of the other places.
  await page.getByTestId("map").click();
  await expect(planner.entries.filter({ hasText: "weld" })).toHaveAttribute("aria-selected", "true");
  await expect(planner.details).toContainText(/Left out\..*welding/);

  const picture = () => page.locator("canvas").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  const before = await picture();
  await page.getByRole("button", { name: /^Planned/ }).click();
  await page.getByRole("searchbox").fill("BOILER ann");
  await expect(planner.entries).toHaveCount(1);
  await planner.entries.click();
  await expect(planner.bar("fit")).toHaveAttribute("aria-selected", "true");
  expect(await picture()).not.toBe(before);
});

test("the keyboard selects, zooms, resizes and exports", async ({ page, planner }) => {
  await planner.prove(RULES);
  const heading = planner.details.getByRole("heading", { level: 2 });
  await page.getByRole("grid").focus();
  for (const [key, selected] of [
    ["ArrowDown", "Ann"], ["ArrowRight", "Fit boiler"], ["ArrowDown", "lift"], ["ArrowLeft", "drain"],
    ["ArrowLeft", "Bob"], ["ArrowDown", "Cat"], ["ArrowDown", "Cat"], ["Escape", "The plan in sum"],
  ]) {
    await page.keyboard.press(key);
    await expect(heading).toHaveText(selected);
  }
  const bar = await width(planner.bar("fit"));
  await page.keyboard.press("+");
  await expect.poll(() => width(planner.bar("fit"))).toBeCloseTo(1.5 * bar, 0);

  await page.getByRole("listbox").press("End");
  await expect(heading).toHaveText("paint");
  await page.getByRole("separator", { name: "Width of the list" }).press("ArrowRight");
  await expect.poll(() => width(page.getByTestId("left-out"))).toBe(324);

  await planner.button("Export").press("Enter");
  await expect(page.getByRole("menuitem", { name: "Print run sheets" })).toBeFocused();
  await page.keyboard.press("ArrowDown");
  const download = page.waitForEvent("download");
  await page.keyboard.press("Enter");
  expect((await download).suggestedFilename()).toBe("day-run-sheets.html");
  await expect(planner.button("Export")).toBeFocused();
});

test("a large crew has only the rows in view drawn, and solving keeps scroll and selection", async ({ page, planner }) => {
  const day = JSON.parse(fixture("30-305.json"));
  for (let copy = 1; copy <= 170; copy++) day.technicians.push({ ...day.technicians[copy % 30], id: `copy-${copy}` });
  await planner.open(JSON.stringify(day));
  await expect(planner.row("tech-1")).toBeVisible();
  expect(await page.locator("[data-technician]").count()).toBeLessThan(40);
  await page.getByRole("grid").evaluate((grid) => grid.scrollTo(0, grid.scrollHeight));
  await planner.row("copy-170").getByRole("rowheader").click();
  await expect(page.getByTestId("bound")).toBeVisible();
  await planner.stop();
  await expect(planner.row("copy-170")).toBeInViewport();
  await expect(planner.row("copy-170").getByRole("rowheader")).toHaveAttribute("aria-selected", "true");
});
