import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, type Page } from "@playwright/test";
import { ROOT, test } from "./planner";

const CREW = "id,lat,lon,start,end\nAnn,45.76,4.84,8:00,17:00";

/** Drops files of text, each character of which is one byte. */
async function drop(page: Page, files: Record<string, string>): Promise<void> {
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(files)) {
      transfer.items.add(new File([Uint8Array.from(text, (letter) => letter.charCodeAt(0))], name));
    }
    return transfer;
  }, files);
  await page.locator("body").dispatchEvent("drop", { dataTransfer });
}

test("French files go from a drop to printed run sheets, with a cell mended on the way", async ({ page, planner }) => {
  await page.addInitScript(() => void (window.print = () => void (document.documentElement.dataset.printed = "yes")));
  await page.reload();
  await expect(page.getByText("never leave this computer")).toBeVisible();
  const french = (name: string): string => readFileSync(resolve(ROOT, "tests/cases/sheets/french", name), "latin1");
  await drop(page, { "interventions.csv": french("interventions.csv").replace("45 min", "une heure") });
  await expect(page.getByRole("alert")).toContainText("une heure");
  await drop(page, { "techniciens.csv": french("techniciens.csv") });
  await expect(page.getByLabel("How many")).toHaveCount(0);
  await expect(page.getByLabel("Meaning of Durée")).toHaveValue("duration");
  await expect(planner.button("Plan the day")).toBeDisabled();

  const cell = page.getByLabel("Durée, row 5");
  await expect(cell).toHaveAttribute("aria-invalid", "true");
  await cell.fill("45 min");
  await cell.press("Enter");
  await planner.button("Plan the day").click();
  await expect(page.getByRole("heading", { name: "The best possible plan" })).toBeVisible();
  expect(await planner.figure("objective")).toBeCloseTo(2956.55, 2);

  await planner.button("Export").click();
  await page.getByRole("menuitem", { name: "Print run sheets" }).click();
  const pages = page.frameLocator("#printer");
  await expect(pages.locator("html")).toHaveAttribute("data-printed", "yes");
  await expect(pages.locator("[data-task]")).toHaveCount(3);
  await expect(pages.locator('[data-task="0018"]')).toContainText("13:");
});

test("towns and durations reach a plan in one click after the drop", async ({ page, planner }) => {
  await drop(page, { "jobs.csv": "Town,Duration\nVienne,2h\nGivors,45\nVienne,1h\nLyon,90" });
  await expect(page.getByLabel(/^From/)).toHaveValue("Vienne");
  await planner.button("Plan the day").click();
  await expect(page.getByRole("heading", { name: "The best possible plan" })).toBeVisible();
  await expect(page.locator("[data-task]")).toHaveCount(4);
});

test("answers are remembered, rows set aside are mended, and a newer sheet is one undo", async ({ page, planner }) => {
  const header = "id,lat,lon,duration,window to\n";
  await drop(page, { "staff.csv": CREW, "jobs.csv": `${header}A,45.7,4.8,30,12:00\nB,45.8,4.8,<b>soon</b>,\nC,45.7,4.9,30,` });
  await page.getByLabel(/^The arrival/).check();
  await planner.button("Set 1 bad row aside").click();
  await planner.button("Plan the day").click();
  await expect(page.locator("[data-task]")).toHaveCount(2);
  await page.getByText("1 row set aside, and not planned").click();
  await expect(page.getByText("<b>soon</b>")).toBeVisible();

  await planner.button("Mend").click();
  await page.getByLabel("duration, row 3").fill("20");
  await page.keyboard.press("Enter");
  await planner.button("Plan the day").click();
  await planner.button("Update the open day").click();
  await expect(planner.bar("B")).toBeVisible();
  await expect(planner.button("Mend")).toHaveCount(0);

  await drop(page, { "later.csv": `${header}A,45.7,4.8,50,12:00\nB,45.8,4.8,20,\nD,45.8,4.9,30,` });
  await expect(page.getByRole("dialog")).toContainText(/1 task new\s*D.*A: duration.*1 task gone\s*C/is);
  await planner.button("Update the open day").click();
  await expect(planner.bar("D")).toBeVisible();
  await planner.button("Undo").click();
  await expect(planner.bar("C")).toBeVisible();
  await expect(planner.bar("D")).toHaveCount(0);
});

test("an unknown place is put on the map, with storage blocked", async ({ page, planner }) => {
  await page.evaluate(() => {
    Object.defineProperty(window, "localStorage", { get: () => { throw new DOMException("blocked", "SecurityError"); } });
  });
  await drop(page, { "staff.csv": CREW, "jobs.csv": "id,town,duration\nA,Back of Beyond,30" });
  await expect(page.getByText('Click where "Back of Beyond" is')).toBeVisible();
  await page.getByRole("dialog").locator("canvas").click({ position: { x: 100, y: 60 } });
  await planner.button("Plan the day").click();
  await expect(planner.bar("A")).toBeVisible();
});

test("a damaged xls workbook is refused, and a sound one then opens", async ({ page, planner }) => {
  const saved = (name: string): string => readFileSync(resolve(ROOT, "tests/sheets/saved", name), "latin1");
  await drop(page, { "broken.xls": saved("short-record.xls") });
  await expect(page.getByRole("alert")).toContainText(/broken.xls could not be opened.*damaged/s);
  await drop(page, { "day.xls": saved("day.xls") });
  await planner.waitForPlan();
});
