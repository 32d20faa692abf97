// On a phone or tablet the page fits, and shows one pane at a time.
import { expect, type Page } from "@playwright/test";
import { fixture, test } from "./planner";

const RULES = fixture("rules.json");

/** Nothing scrolls sideways, and no control is cut off, but inside what is meant to scroll. */
async function expectFit(page: Page, what: string): Promise<void> {
  const overflowing = await page.evaluate(() => {
    const frames = [...document.querySelectorAll("html, .dialog-body, .details, [role=menu]")];
    const controls = [...document.querySelectorAll("button, select, input, .stats > div")].filter(
      (control) => control.checkVisibility({ visibilityProperty: true }) && !control.closest(".import-grid"));
    const isOutside = ({ left, right }: DOMRect): boolean => left < 0 || right > innerWidth;
    const wide = frames.filter((frame) => frame.scrollWidth > frame.clientWidth);
    return [...wide, ...controls.filter((control) => isOutside(control.getBoundingClientRect()))].map((it) => it.outerHTML.slice(0, 100));
  });
  expect(overflowing, what).toEqual([]);
}

test.use({ viewport: { width: 390, height: 844 } });

test("one pane shows at a time, and a task is moved from its details", async ({ page, planner }) => {
  await expectFit(page, "the first view");
  await planner.prove(RULES);
  const panes = { Tasks: page.getByTestId("left-out"), Map: page.getByTestId("map"), Timetable: page.getByTestId("gantt"), Details: planner.details };
  for (const width of [768, 390]) {
    await page.setViewportSize({ width, height: 844 });
    for (const [name, pane] of Object.entries(panes)) {
      await planner.button(name).click();
      await expect(pane).toBeVisible();
      await expect(page.locator(".pane:visible")).toHaveCount(1);
      await expectFit(page, name);
    }
  }

  await planner.button("Tasks").click();
  await planner.entries.filter({ hasText: "paint" }).click();
  await planner.button("Move…").click();
  await planner.row("bob").getByRole("rowheader").click();
  await expect(planner.row("bob").locator("[data-task=paint]")).toBeVisible();
  await planner.checkedPlan(await planner.export("Day (JSON)"));

  await page.setViewportSize({ width: 860, height: 844 });
  await expect(page.locator(".pane:visible")).toHaveCount(4);
  await expect(page.getByRole("navigation", { name: "Panes" })).toBeHidden();
});

test("menus, dialogs, forms and the import step fit", async ({ page, planner }) => {
  await planner.prove(RULES);
  await planner.choose("Day", "Time now");
  await page.getByRole("dialog").getByLabel("Time now", { exact: true }).fill("8:00");
  await page.keyboard.press("Enter");
  await expect(page.getByTestId("now")).toBeVisible();
  const dialogs = {
    File: ["Recent days", "Roads", "Advanced settings"],
    Add: ["Book a call", "Task", "Technician"],
    Day: ["Settings", "What does it cost you?", "Plan more days", "Whom to tell", "Before and after", "Next day"],
    "Main plan": ["New scenario"],
    Export: [],
  };
  for (const [menu, items] of Object.entries(dialogs)) {
    await planner.button(menu).click();
    await expectFit(page, menu);
    await page.keyboard.press("Escape");
    for (const item of items) {
      await planner.choose(menu, item);
      await page.locator("dialog details").evaluateAll((folds) => folds.forEach((fold) => fold.setAttribute("open", "")));
      await expectFit(page, item);
      await planner.button("Close").click();
    }
  }
  await planner.open("Town,Duration,Colour\nVienne,2h,red\nGivors,soon,blue\nLyon,90,red", "jobs.csv");
  await expect(planner.button("Plan the day")).toBeVisible();
  await expectFit(page, "the import step");
});
