// The page for those who use a screen reader, need contrast, or have no pointer.
import { expect, type Page } from "@playwright/test";
import axe from "axe-core";
import { fixture, test } from "./planner";

/** The serious and critical faults that axe-core finds, in light and in dark. */
async function faults(page: Page): Promise<string[]> {
  const found = [];
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    const { violations } = await page.evaluate(async () => {
      document.getAnimations().forEach((animation) => animation.cancel());
      return (window as unknown as { axe: typeof axe }).axe.run({ resultTypes: ["violations"] });
    });
    for (const { id, nodes } of violations.filter(({ impact }) => impact === "serious" || impact === "critical")) {
      found.push(...nodes.map(({ target, failureSummary }) => `${colorScheme}, ${id}, ${target}: ${failureSummary}`));
    }
  }
  return found;
}

test("axe-core finds no serious fault on the main screens", async ({ page, planner }) => {
  await page.evaluate(axe.source);
  const judge = async (screen: string, shown = page.getByRole("dialog")): Promise<void> => {
    await expect(shown).toBeVisible();
    expect.soft(await faults(page), screen).toEqual([]);
    await page.keyboard.press("Escape");
  };
  await judge("the first view", planner.button("Open a file"));
  await planner.open("id,town,duration,window to\nA,Vienne,soon,12:00\nB,Valence,30,", "jobs.csv");
  await judge("the import step");

  await planner.prove(fixture("rules.json"));
  await planner.bar("fit").click();
  await judge("a selected task", planner.button("Not today"));
  await planner.button("Export").click();
  await judge("the export menu", page.getByRole("menu"));
  for (const form of ["Task", "Technician"]) {
    await planner.choose("Add", form);
    await page.getByRole("dialog").locator("details").evaluateAll((folds) => folds.forEach((fold) => fold.setAttribute("open", "")));
    await judge(`the form of a ${form}`);
  }
  await planner.choose("Add", "Book a call");
  await page.getByRole("dialog").getByLabel("Task", { exact: true }).fill("Tap");
  await page.getByRole("dialog").getByLabel("Place", { exact: true }).fill("farm");
  await page.getByRole("dialog").getByLabel("Takes", { exact: true }).focus();
  await judge("a booking", page.getByRole("dialog").getByRole("button", { name: /Ann|Bob/ }).first());

  await planner.choose("Main plan", "New scenario");
  await page.keyboard.type("Other\n");
  await planner.putOff("test");
  await planner.choose("Other", "Compare");
  await judge("a comparison");
});

test("the keyboard goes from pane to pane, and comes back from a dialog to where it was", async ({ page, planner }) => {
  await planner.prove(fixture("rules.json"));
  const press = async (...keys: string[]): Promise<void> => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("F6");
  await expect(planner.button("File")).toBeFocused();
  await press("Shift+F6", "ArrowDown", "ArrowRight", "Shift+F6", "Tab", "Tab");
  await expect(planner.button("Edit…")).toBeFocused();
  await press("Enter");
  await expect(page.getByRole("dialog").getByLabel("Name", { exact: true })).toBeFocused();
  await press("Escape");
  await expect(planner.details).toBeFocused();

  await press("F6", "F6", "ArrowDown");
  await expect(page.getByRole("menuitem").first()).toBeFocused();
  await press("End");
  await expect(page.getByRole("menuitem", { name: "Credits and licences" })).toBeFocused();
  await press("Enter");
  await expect(page.getByRole("dialog")).toBeVisible();
  await press("Escape");
  await expect(planner.button("File")).toBeFocused();
});

test("axe-core finds no serious fault in the strip of days or in all days", async ({ page, planner }) => {
  await page.evaluate(axe.source);
  await planner.prove(fixture("four-days.json"));
  await planner.bar("boiler").click();
  await planner.day("all").click();
  await expect(page.getByTestId("all-days")).toBeVisible();
  expect(await faults(page)).toEqual([]);
});
