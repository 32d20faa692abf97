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
  await drop(page, { "interventions.csv": french("interventions.csv").replace("45 min", "selon besoin") });
  await expect(page.getByRole("alert")).toContainText("selon besoin");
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
  await expect(page.getByRole("dialog")).toContainText(/1 row new\s*Task D.*Task A: duration\s*30m\s*50m.*1 row gone\s*Task C/is);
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
  await planner.button("Plan the day").click();
  await planner.waitForPlan();
});

test("a new layout names its unused columns and its codes once, and search finds any cell", async ({ page, planner }) => {
  const jobs = (id: string): string =>
    `Ref,Client,Town,Mins,Pri,Scaffold,Phone\n${id}1,Mrs Roy,Bron,30,Zulu,10:00,0478 11\n${id}2,Mr Petit,Givors,45,high,11:00,0478 22`;
  await drop(page, { "staff.csv": CREW, "jobs.csv": jobs("A") });
  await expect(page.getByRole("region", { name: "Columns that are not used" })).toContainText(/Scaffold\s*Phone/);
  await expect(planner.button("Plan the day")).toBeDisabled();
  await page.getByLabel("priority of Zulu").selectOption("low");
  await page.getByLabel(/^The column "Scaffold" holds times/).selectOption({ label: "earliest start" });
  await planner.button("Plan the day").click();
  await expect(planner.bar("A1")).toContainText("Mrs Roy");
  await page.getByRole("button", { name: /^Planned/ }).click();
  await page.getByLabel("Search tasks").fill("0478 22");
  await expect(planner.entries).toHaveText(/Mr Petit/);

  await drop(page, { "staff.csv": CREW, "tomorrow.csv": jobs("B") });
  await expect(planner.bar("B1")).toBeVisible();
  const [task] = JSON.parse(await planner.export("Day (JSON)")).tasks;
  expect([task.value, task.windows]).toEqual([500, [["10:00", "24:00"]]]);
});

test("every row of a long sheet can be reached and mended, under a header that is chosen", async ({ page, planner }) => {
  const rows = Array.from({ length: 300 }, (_, row) => `J${row},45.7,4.8,5 min,note ${row}`);
  await drop(page, { "staff.csv": CREW, "jobs.csv": `Monday\nid,lat,lon,duration,remark\n${rows.join("\n")}` });
  await page.getByLabel("Header").selectOption({ label: "No header" });
  await expect(page.getByLabel("Meaning of column A")).toBeVisible();
  await page.getByLabel("Header").selectOption("2");
  await page.locator(".import-grid").evaluate((grid) => grid.scrollTo(0, grid.scrollHeight));
  await expect(page.getByLabel("remark, row 302")).toHaveValue("note 299");
  await page.getByLabel("Search rows").fill("note 177");
  await page.getByLabel("duration, row 180").fill("50");
  await page.keyboard.press("Enter");
  await planner.button("Plan the day").click();
  await planner.waitForPlan();
  expect(JSON.parse(await planner.export("Day (JSON)")).tasks[177].duration).toBe("50m");
});

test("a newer sheet without ids keeps the crew and the planner's edits, and asks where both changed", async ({ page, planner }) => {
  await drop(page, { "staff.csv": CREW, "jobs.csv": "Name,Town,Duration\nRoy,Bron,30\nPetit,Bron,30" });
  await planner.bar("2").click();
  await planner.button("Edit…").click();
  await page.getByLabel("Takes").fill("1h");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog")).toHaveCount(0);

  await drop(page, { "later.csv": "Name,Town,Duration\nMorel,Bron,20\nPetit,Bron,45\nRoy,Bron,30" });
  await expect(page.getByLabel("Mine for Task 2, Petit duration: 1h")).toBeChecked();
  await expect(page.getByRole("dialog")).not.toContainText("Roy");
  await page.getByLabel("The sheet's for Task 2, Petit duration: 45m").check();
  await planner.button("Update the open day").click();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  const day = JSON.parse(await planner.export("Day (JSON)"));
  const tasks = day.tasks.map((task: Record<string, string>) => `${task.name} ${task.duration}`);
  expect([tasks, day.technicians[0].id]).toEqual([["Roy 30m", "Petit 45m", "Morel 20m"], "Ann"]);
});

test("a table of postcodes is remembered after a reload", async ({ page, planner }) => {
  await drop(page, { "FR.txt": "FR\t69999\tNulle Part\t\t\t\t\t\t\t45.71\t4.91\t5\n" });
  await expect(page.getByText("The postcodes are remembered")).toBeVisible();
  await page.reload();
  await expect(page.getByText("never leave this computer")).toBeVisible();
  await drop(page, { "staff.csv": CREW, "jobs.csv": "id,postcode,duration\nA,69999,30" });
  await expect(planner.bar("A")).toBeVisible();
});

test("messages go when they no longer hold", async ({ page, planner }) => {
  await drop(page, { "staff.csv": CREW, "jobs.csv": "id,lat,lon,duration,skills\nA,45.7,4.8,30,\nB,45.7,4.8,30,Gas" });
  await expect(page.getByText(/which nobody has\./).first()).toBeVisible();
  await drop(page, { "empty.csv": "" });
  await expect(page.getByRole("alert")).toContainText("could not be opened");
  await drop(page, { "staff.csv": "id,lat,lon,start,end,skills\nAnn,45.76,4.84,8:00,17:00,Gas" });
  await planner.button("Update the open day").click();
  await expect(page.locator(".notice")).toHaveCount(0);
});

test("rows with several dates are planned together, or for the days that are chosen", async ({ page, planner }) => {
  const rows = ["01", "02", "03"].map((day) => `J${day},45.78,4.83,30,2027-03-${day}`);
  await drop(page, { "crew.csv": CREW, "jobs.csv": ["id,lat,lon,duration,date", ...rows].join("\n") });
  await expect(page.getByText("3 tasks for 1 technician, from Mon 1 Mar to Wed 3 Mar")).toBeVisible();
  await page.getByLabel("Which day is to be planned?").selectOption({ index: 3 });
  await expect(page.getByText("1 task for 1 technician, on 2027-03-02")).toBeVisible();
  await page.getByLabel("Number of days").selectOption("2");
  await expect(page.getByText("2 tasks for 1 technician, from Tue 2 Mar to Wed 3 Mar")).toBeVisible();
  await planner.button("Plan the 2 days").click();
  await expect(page.getByText("1 task in the backlog")).toBeVisible();
});
