// Times a sheet until its day is on screen, and an extract until the day before it has its roads and a plan.
import { basename } from "node:path";
import { expect } from "@playwright/test";
import { test } from "../planner";
import { FILES, timedOpening } from "./timing";

for (const [index, file] of FILES.entries()) {
  if (file.endsWith(".pbf")) {
    test(basename(file), async ({ page, planner }) => {
      console.log(`measured and planned: ${await timedOpening(page, [FILES[index - 1], file], "[data-task]")} ms`);
      expect(await planner.export("Day (JSON)")).toContain("durations");
    });
  } else if (!file.endsWith(".json")) {
    test(basename(file), async ({ page, planner }) => {
      console.log(`opened: ${await timedOpening(page, [file], "[data-testid=gantt]")} ms`);
      await planner.waitForPlan();
    });
  }
}
