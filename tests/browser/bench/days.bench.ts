// Times a file of several days: its first plan, turning to another day, and dragging tasks to one.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { expect } from "@playwright/test";
import { test } from "../planner";
import { DAYS, pointIn, summary, timed, timedOpening } from "./timing";

const DRAGS = 20;

for (const file of DAYS.filter((file) => readFileSync(file, "utf8").includes('"shifts"'))) {
  test(`${basename(file)}, from day to day`, async ({ page, planner }) => {
    console.log(`first plan:                 ${await timedOpening(page, [file], "[data-task]")} ms`);
    await planner.stop();
    const days = page.getByTestId("days").locator("div > button:not(.closed)");
    const count = await days.count();
    const [turns, pickUps, forecasts, drops, refusals]: number[][] = [[], [], [], [], []];
    for (let drag = 1; drag <= DRAGS; drag++) {
      const [shown, other] = [days.nth(drag % count), days.nth((drag + 2) % count)];
      const pressed = `.days [data-day="${await shown.getAttribute("data-day")}"][aria-pressed=true]`;
      turns.push(await timed(page, "click", pressed, () => shown.click()));
      // The pace of a quick hand.
      await page.waitForTimeout(300);
      const from = await pointIn(page, "[data-task]", drag);
      if (!from) continue;
      await page.mouse.move(...from);
      await page.mouse.down();
      pickUps.push(await timed(page, "pointermove", ".carrying", () => page.mouse.move(from[0] + 6, from[1])));
      const box = (await other.boundingBox())!;
      forecasts.push(await timed(page, "pointermove", ".days .aimed", () => page.mouse.move(box.x + box.width / 2, box.y + 20)));
      const time = await timed(page, "pointerup", ".gantt:not(.carrying)", () => page.mouse.up());
      const isRefused = await page.getByRole("dialog").isVisible();
      (isRefused ? refusals : drops).push(time);
      if (isRefused) await planner.button("Cancel").click();
    }
    const all = await timed(page, "click", "[data-testid=all-days]", () => planner.day("all").click());
    console.log(`turning to a day:           ${summary(turns)}`);
    console.log(`showing all days:           ${Math.round(all)} ms`);
    console.log(`picking up to shaded days:  ${summary(pickUps)}`);
    console.log(`reaching a day to its cost: ${summary(forecasts)}`);
    console.log(`drop to painted plan:       ${summary(drops)}`);
    console.log(`drop to the ways out:       ${summary(refusals)}`);
    expect(drops.length + refusals.length).toBeGreaterThan(0);
    await planner.checkedPlan(await planner.export("Day (JSON)"));
  });
}
