// The main path through the planner, in each browser engine: `cargo xtask smoke`.
import { mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { DIST } from "../host";
import { checked, type Plan, ROOT } from "../planner";
import { BROWSERS, withBrowser } from "./browsers";
import { Tab } from "./tab";

const DAY = JSON.stringify({
  format: "fieldday/1",
  name: "Smoke",
  locations: [{ id: "yard", lat: 45.76, lon: 4.84 }, { id: "mill", lat: 45.8, lon: 4.9 }],
  technicians: ["ann", "bob"].map((id) => ({ id, start: "yard", hours: [["08:00", "17:00"]] })),
  tasks: [
    { id: "fix", location: "mill", duration: "1h", preferred: { ann: 50 } },
    { id: "lift", location: "yard", duration: "1h", preferred: { bob: 50 } },
  ],
});

async function exportedPlan(tab: Tab): Promise<Plan> {
  return checked(await tab.export("Day (JSON)"), await tab.export("Plan (JSON)"));
}

/** Ends with the plan that a drag made and a reload brought back. */
async function work(tab: Tab, address: string): Promise<Plan> {
  await tab.visit(address);
  await tab.open(resolve(ROOT, "assets/examples/heating.json"));
  await tab.waitFor("[data-task]");
  const colours = await tab.run(() => {
    const canvas = document.querySelector<HTMLCanvasElement>("[data-testid=map] canvas")!;
    return new Set(new Uint32Array(canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height).data.buffer)).size;
  });
  expect(colours, "the map is drawn").toBeGreaterThan(100);

  const path = test.info().outputPath("smoke.json");
  writeFileSync(path, DAY);
  await tab.open(path);
  await tab.waitFor("h1", "Smoke");
  await tab.waitFor(".verdict h2", "the best possible plan");
  await tab.drag(await tab.middle("[data-technician=ann] [data-task=fix]"), await tab.middle("[data-technician=bob] .hours"));
  await tab.waitFor("[data-technician=bob] [data-task=fix]");
  expect(await tab.run(() => String(getSelection())), "a drag selects no text").toBe("");

  await tab.waitFor("[data-testid=saved][data-value=true]");
  await tab.reload();
  await tab.waitFor("[data-technician=bob] [data-task=fix]");
  const plan = await exportedPlan(tab);
  expect(plan.routes.map(({ technician, visits }) => [technician, visits.length])).toEqual([["bob", 2]]);

  await tab.doubleClick(".menu > button", "File");
  expect(await tab.texts("[role=menu]"), "a second click leaves the menu open").toHaveLength(1);
  await tab.click("h1");
  await tab.expectNoFault();
  return plan;
}

for (const [name, browser] of Object.entries(BROWSERS)) {
  const inBrowser = (use: (tab: Tab) => Promise<void>): Promise<void> => {
    const home = test.info().outputPath("home");
    mkdirSync(home);
    return withBrowser(browser, home, async (driver) => {
      console.log(`${name} ${(await driver.getCapabilities()).getBrowserVersion()}`);
      try {
        await use(new Tab(driver));
      } finally {
        // A page that has crashed gives no picture, and the step at which it crashed is the error to show.
        await driver.takeScreenshot().then((png) => writeFileSync(test.info().outputPath("last.png"), png, "base64"), () => {});
      }
    });
  };

  test(`${name}: the site opens, solves, drags, reloads and exports`, ({ baseURL }) =>
    inBrowser(async (tab) => void (await work(tab, baseURL!))));

  test(`${name}: the single file does so from the disk, and writes a copy that opens on its plan`, () =>
    inBrowser(async (tab) => {
      const { routes } = await work(tab, pathToFileURL(resolve(DIST, "fieldday.html")).href);
      const copy = test.info().outputPath("copy.html");
      writeFileSync(copy, await tab.export("Planner with this day (HTML)"));
      await tab.visit(pathToFileURL(copy).href);
      await tab.waitFor("[role=status]", "Opened on the plan in this file");
      expect((await exportedPlan(tab)).routes).toEqual(routes);
      await tab.expectNoFault();
    }));
}
