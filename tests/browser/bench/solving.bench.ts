// Times the first plan, and the page's answers while it solves.
import { basename } from "node:path";
import { expect } from "@playwright/test";
import { test } from "../planner";
import { DAYS, pointIn, summary, timed, timedOpening } from "./timing";

const SECONDS = 10;
const GESTURES = 20;
/** With the milliseconds before each gesture. A pause lets the page draw better plans, which a gesture may then meet. */
const MANNERS = [["in steady use", 0], ["in use now and then", 700]] as const;

for (const day of DAYS) {
  test(`${basename(day)}, left alone`, async ({ page, planner }) => {
    const first = await timedOpening(page, [day], "[data-task]");
    await page.waitForTimeout(1000 * SECONDS - first);
    await planner.stop();
    await planner.button("Breakdown").click();
    console.log(`first plan: ${first} ms`);
    console.log(`after ${SECONDS} s: objective ${await planner.figure("objective")}, gap ${await planner.figure("gap")}`);
    console.log(await page.getByText("Search moves").locator("..").textContent());
  });

  test(`${basename(day)}, to the end of the run`, async ({ page, planner }) => {
    await timedOpening(page, [day], "[data-task]");
    await expect(planner.button("Solve")).toBeVisible();
    console.log(`at the end: objective ${await planner.figure("objective")}, cost gap ${await planner.figure("cost_gap")}`);
  });

  // To set beside `fieldday compare DAY --methods lns --threads 1 --time-limit 30`.
  test(`${basename(day)}, the search alone on one worker`, async ({ page, planner }) => {
    await timedOpening(page, [day], "[data-task]");
    await planner.stop();
    await planner.choose("File", "Advanced settings");
    await page.getByLabel("Method").selectOption("lns");
    await page.getByLabel("Most workers").selectOption("1");
    await planner.button("Save").click();
    await planner.button("Solve").click();
    await expect(planner.button("Stop")).toBeVisible();
    await expect(planner.button("Solve")).toBeVisible();
    await planner.button("Breakdown").click();
    console.log(await page.getByText("Search moves").locator("..").textContent());
  });

  for (const [manner, pause] of MANNERS) test(`${basename(day)}, ${manner}`, async ({ page, planner }) => {
    await timedOpening(page, [day], "[data-task]");
    const [scrolls, zooms, selections]: number[][] = [[], [], []];
    const map = (await page.getByTestId("map").boundingBox())!;
    for (let gesture = 0; gesture < GESTURES && (await planner.button("Stop").isVisible()); gesture++) {
      const turn = gesture % 2 ? -200 : 200;
      await page.mouse.move(map.x + map.width / 2, map.y + map.height / 2);
      await page.waitForTimeout(pause);
      zooms.push(await timed(page, "wheel", "body", () => page.mouse.wheel(0, -turn)));
      await page.waitForTimeout(pause);
      const bar = await pointIn(page, "[data-task]", gesture + 1);
      if (!bar) continue;
      await page.mouse.move(...bar);
      await page.mouse.down();
      selections.push(await timed(page, "pointerup", "body", () => page.mouse.up()));
      await page.waitForTimeout(pause);
      scrolls.push(await timed(page, "wheel", "body", () => page.mouse.wheel(0, turn)));
      await page.waitForTimeout(250);
    }
    console.log(`scrolling the timetable: ${summary(scrolls)}`);
    console.log(`zooming the map:         ${summary(zooms)}`);
    console.log(`selecting a task:        ${summary(selections)}`);
    expect(selections.length).toBeGreaterThan(0);
  });
}
