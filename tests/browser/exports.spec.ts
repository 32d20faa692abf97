// What the page writes, as libraries that are not ours read it.
import { readFileSync } from "node:fs";
import { type Download, expect, type Locator } from "@playwright/test";
import ICAL from "ical.js";
import readWorkbook from "read-excel-file/node";
import { type Planner, test } from "./planner";

const NOTE = '=1+1; <img src="x" onerror="throw 1">, C:\\new\nEND:VEVENT ' + "é😀".repeat(60);
const DAY = JSON.stringify({
  format: "fieldday/1",
  date: "2026-03-02",
  locations: [
    { id: "depot", lat: 45.76, lon: 4.84 },
    { id: "mill", name: "Mill", lat: 45.7, lon: 4.89, extra: { address: "1 High St" } },
  ],
  technicians: [{ id: "Ann", start: "depot", end: "depot", hours: [["22:00", "30:00"]] }],
  tasks: [
    { id: "007", location: "mill", duration: "1h", appointment: { start: "25:30" }, extra: { note: NOTE } },
    { id: "008", location: "mill", duration: "1h", skills: { magic: 1 } },
  ],
});

async function downloadBy(control: Locator): Promise<Download> {
  const [download] = await Promise.all([control.page().waitForEvent("download"), control.click()]);
  return download;
}

async function item(planner: Planner, name: string): Promise<Locator> {
  await planner.button("Export").click();
  return planner.page.getByRole("menuitem", { name, exact: true });
}

test("other libraries read the plan's workbook and a technician's calendar", async ({ planner }) => {
  await planner.prove(DAY);
  const workbook = await downloadBy(await item(planner, "Plan (workbook)"));
  const sheets = await readWorkbook(await workbook.path());
  expect(sheets.map(({ sheet }) => sheet)).toEqual(["Visits", "Left out", "Technicians", "Changes"]);
  const [headers, row] = sheets[0].data;
  const visit = Object.fromEntries(headers.map((header, column) => [header, row[column]]));
  expect(visit).toMatchObject({ Date: new Date("2026-03-02"), Technician: "Ann", Order: 1, Task: "007", note: NOTE });
  expect(sheets[1].data[1][2]).toContain("magic");

  await planner.row("Ann").getByText("Ann").first().click();
  const calendar = await downloadBy(planner.button("Save calendar"));
  expect(calendar.suggestedFilename()).toBe("day-Ann.ics");
  const events = ICAL.Component.fromString(readFileSync(await calendar.path(), "utf8")).getAllSubcomponents("vevent");
  const [event, ...others] = events.map((component) => new ICAL.Event(component));
  expect([event.startDate.toString(), event.endDate.toString()]).toEqual(["2026-03-03T01:30:00", "2026-03-03T02:30:00"]);
  expect([event.summary, event.location, others]).toEqual(["007", "Mill, 1 High St", []]);
  expect(event.description).toContain(NOTE);
});

test("a week is exported whole, or the day on screen alone", async ({ planner, page }) => {
  const week = JSON.parse(DAY);
  week.technicians[0].shifts = [{ day: 0 }, { day: 1 }];
  week.tasks[1] = { id: "008", location: "mill", duration: "1h", appointment: { start: "2026-03-03T23:00" } };
  await planner.prove(JSON.stringify(week));
  const exported = async () => {
    const download = await downloadBy(page.getByRole("menuitem", { name: "Plan (workbook)" }));
    const [visits] = await readWorkbook(await download.path());
    return [download.suggestedFilename(), ...visits.data.slice(1).map((row) => row[3])];
  };
  await planner.button("Export").click();
  expect(await exported()).toEqual(["day-plan.xlsx", "007", "008"]);

  await page.getByTestId("days").locator('[data-day="1"]').click();
  await planner.button("Export").click();
  await page.getByRole("menuitemradio", { name: "Only Tue 3 Mar" }).click();
  expect(await exported()).toEqual(["day-plan-2026-03-03.xlsx", "008"]);
});

test("run sheets are printed with the notes as text", async ({ planner, page }) => {
  await page.addInitScript(() => void (window.print = () => void (document.documentElement.dataset.printed = "yes")));
  await page.reload();
  await planner.prove(DAY);
  await (await item(planner, "Print run sheets")).click();
  const pages = page.frameLocator("#printer");
  await expect(pages.locator("html")).toHaveAttribute("data-printed", "yes");
  await expect(pages.locator('[data-task="007"]')).toContainText(NOTE);
  await expect(pages.locator("img")).toHaveCount(0);
});

test("the template's examples are not planned, and a workbook says what it could not hold", async ({ planner, page }) => {
  const template = await downloadBy(planner.button("Download a template"));
  const buffer = readFileSync(await template.path());
  await page.locator("input[type=file]").first().setInputFiles({ name: "mine.xlsx", mimeType: "", buffer });
  await expect(page.getByText("is skipped as the template's example").first()).toBeVisible();
  await expect(page.locator("[data-task]")).toHaveCount(0);

  const day = JSON.parse(DAY);
  day.tasks[0].skills = { gas: 1, Gas: 2 };
  await planner.prove(JSON.stringify(day));
  await downloadBy(await item(planner, "Day (workbook)"));
  await expect(page.getByRole("status").filter({ hasText: "day-day.xlsx" })).toContainText("skills");
});
