// Drags tasks with the mouse, and times each gesture inside the page.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { expect } from "@playwright/test";
import { test } from "../planner";
import { DAYS, pointIn, summary, timed } from "./timing";

const DRAGS = 40;

for (const day of DAYS) {
  test(basename(day), async ({ page, planner }) => {
    await planner.open(readFileSync(day, "utf8"));
    await planner.waitForPlan();
    await planner.stop();
    const [pickUps, drops, refusals]: number[][] = [[], [], []];
    for (let drag = 1; drag <= DRAGS; drag++) {
      await page.getByRole("grid").evaluate((grid, share) => grid.scrollTo(0, share * grid.scrollHeight), (drag - 1) / DRAGS);
      // The pace of a quick hand. It lets the rows be drawn.
      await page.waitForTimeout(300);
      const from = await pointIn(page, "[data-task]", drag);
      if (!from) continue;
      await page.mouse.move(...from);
      await page.mouse.down();
      pickUps.push(await timed(page, "pointermove", ".carrying", () => page.mouse.move(from[0] + 6, from[1])));
      // One drop in four is on any row's head, which in a full plan is mostly refused.
      const to = await pointIn(page, drag % 4 ? ".has-room .head" : ".row .head", drag);
      await page.mouse.move(...(to ?? from));
      const time = await timed(page, "pointerup", ".gantt:not(.carrying)", () => page.mouse.up());
      const isRefused = await page.getByRole("dialog").isVisible();
      if (to) (isRefused ? refusals : drops).push(time);
      if (isRefused) await planner.button("Cancel").click();
    }
    console.log(`picking up to shaded slots: ${summary(pickUps)}`);
    console.log(`drop to painted plan:       ${summary(drops)}`);
    console.log(`drop to the ways out:       ${summary(refusals)}`);
    expect(drops.length).toBeGreaterThan(0);
    await planner.checkedPlan(await planner.export("Day (JSON)"));
  });
}
