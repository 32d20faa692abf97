// A dispatcher's work in forms: a whole day of calls and mishaps, and a day made from nothing.
import { expect, type Locator } from "@playwright/test";
import { fixture, type Planner, test } from "./planner";

interface Task {
  id: string;
  name?: string;
  required?: boolean;
  appointment?: { start?: string };
}

interface Day {
  locations: { id: string; approximate?: boolean }[];
  technicians: { id: string; off_from?: string }[];
  tasks: Task[];
  precedences?: { first: string; then: string }[];
}

interface Visit {
  task: string;
  technician: string;
  start: number;
  end: number;
}

interface State {
  day: Day;
  visits: Visit[];
}

function seconds(time: string): number {
  const [hours, minutes, rest = 0] = time.split(":").map(Number);
  return hours * 3600 + minutes * 60 + rest;
}

/** Exports day and plan, which must pass `check` together. */
async function checked(planner: Planner): Promise<State> {
  const day = await planner.export("Day (JSON)");
  const { routes } = await planner.checkedPlan(day);
  const visits = routes.flatMap(({ technician, visits }) =>
    (visits as Visit[]).map(({ task, start, end }) => ({ task, technician, start, end })),
  );
  return { day: JSON.parse(day), visits };
}

function named({ day, visits }: State, name: string): { task: Task; visit: Visit } {
  const task = day.tasks.find((task) => task.name === name)!;
  return { task, visit: visits.find((visit) => visit.task === task.id)! };
}

/** The task, and all that wait for it at any remove. */
function withFollowers(day: Day, task: string): string[] {
  const links = (day.precedences ?? []).filter((link) => link.first === task);
  return [task, ...links.flatMap((link) => withFollowers(day, link.then))];
}

function expectPastKept(before: State, after: State, now: string, isRuledOut = (_: Visit): boolean => false): void {
  const past = before.visits.filter((visit) => visit.start < seconds(now) && !isRuledOut(visit));
  expect(past.length).toBeGreaterThan(0);
  expect(after.visits).toEqual(expect.arrayContaining(past));
  const begun = new Set(before.visits.filter((visit) => visit.start < seconds(now)).map((visit) => visit.task));
  expect(after.visits.filter((visit) => visit.start < seconds(now) && !begun.has(visit.task))).toEqual([]);
}

function box(planner: Planner, label: string): Locator {
  return planner.page.getByRole("dialog").getByLabel(label, { exact: true });
}

async function fill(planner: Planner, boxes: Record<string, string>): Promise<void> {
  for (const [label, text] of Object.entries(boxes)) await box(planner, label).fill(text);
}

async function send(planner: Planner, boxes: Record<string, string>): Promise<void> {
  await fill(planner, boxes);
  await planner.page.keyboard.press("Enter");
  await expect(planner.page.getByRole("dialog")).toBeHidden();
}

/** Takes the first offer with Enter, and gives its start. */
async function book(planner: Planner, boxes: Record<string, string>): Promise<string> {
  await fill(planner, boxes);
  const start = await planner.page.getByRole("region", { name: "Offers" }).locator("time").first().innerText();
  await send(planner, {});
  return start;
}

test("a dispatcher's day keeps every rule and its past, from the first call to the next day", async ({ planner, page }) => {
  await planner.open(fixture("30-305.json"));
  await planner.waitForPlan();
  await planner.stop();

  await planner.choose("Add", "Book a call");
  const agreed = await book(planner, { "Wanted start": "12-13", Takes: "45", Task: "Mrs Hale", Place: "site-4" });
  const booked = await checked(planner);
  expect(named(booked, "Mrs Hale").task.appointment).toEqual({ start: agreed });
  expect(named(booked, "Mrs Hale").visit.start).toBe(seconds(agreed));
  expect(agreed >= "12:00" && agreed <= "13:00").toBe(true);

  await planner.choose("Day", "Hand out");
  expect(await checked(planner)).toEqual(booked);

  const sick = booked.visits.find((visit) => visit.start > seconds("10:00"))!.technician;
  await planner.row(sick).getByText(sick, { exact: true }).click();
  await planner.button("Off from…").click();
  await send(planner, { "Off from": "9h10", "Time now": "9:10" });
  await expect(page.getByTestId("now")).toHaveText("Now 09:10");
  const short = await checked(planner);
  const isCutOff = (visit: Visit): boolean => visit.technician === sick && visit.end > seconds("09:10");
  expect(short.visits.filter(isCutOff)).toEqual([]);
  expectPastKept(booked, short, "09:10", isCutOff);

  await planner.choose("Day", "Time now");
  await send(planner, { "Time now": "10:30" });
  await planner.choose("Add", "Book a call");
  const later = await book(planner, { "Wanted start": "14-15", Task: "Mrs Hale" });
  const moved = await checked(planner);
  expect(named(moved, "Mrs Hale").visit.start).toBe(seconds(later));
  expect(later >= "14:00" && later <= "15:00").toBe(true);
  expectPastKept(short, moved, "10:30");

  await planner.button("+15 min").click({ clickCount: 2 });
  await expect(page.getByTestId("now")).toHaveText("Now 11:00");
  const slow = moved.visits.find((visit) => visit.start < seconds("11:00") && visit.end > seconds("11:00"))!;
  await planner.bar(slow.task).click();
  await planner.details.getByRole("button", { name: "+90" }).click();
  const overrun = await checked(planner);
  expect(overrun.visits).toContainEqual({ ...slow, end: slow.end + 90 * 60 });
  expectPastKept(moved, overrun, "11:00", (visit) => visit === slow);

  await planner.choose("Add", "Emergency");
  const soonest = await book(planner, { Takes: "1h", Place: "site-9" });
  const urgent = await checked(planner);
  expect(named(urgent, "Emergency").task.required).toBe(true);
  expect(soonest >= "11:00" && soonest <= "12:00").toBe(true);
  expectPastKept(overrun, urgent, "11:00");
  const stays = (old: Visit): boolean => urgent.visits.some((now) => now.task === old.task && now.technician === old.technician);
  expect(overrun.visits.filter((visit) => !stays(visit)).length).toBeLessThanOrEqual(6);

  await planner.button("Replan the rest, with few changes").click();
  await expect(page.getByTestId("bound")).toHaveAttribute("data-value", /\d/);
  await planner.stop();
  const replanned = await checked(planner);
  expectPastKept(urgent, replanned, "11:00");
  expect(named(replanned, "Mrs Hale").visit.start).toBe(seconds(later));
  expect(named(replanned, "Emergency").visit.start).toBeLessThanOrEqual(seconds("12:00"));

  await planner.choose("Day", "Next day");
  await planner.button("Open the next day").click();
  await expect(page.getByTestId("now")).toBeHidden();
  await planner.waitForPlan();
  await planner.stop();
  const next = await checked(planner);
  // The visit that overran was never reported as done, so neither is any that waits for it.
  const undone = withFollowers(replanned.day, slow.task);
  const left = replanned.day.tasks.filter(({ id }) => undone.includes(id) || !replanned.visits.some((visit) => visit.task === id));
  expect(next.day.tasks.map((task) => task.id)).toEqual(left.map((task) => task.id));
  expect(next.day.technicians.filter((technician) => technician.off_from)).toEqual([]);
});

test("a day is made from nothing, and a slip in a form loses nothing", async ({ planner, page }) => {
  await planner.button("start a new day from nothing").click();
  await planner.button("Add a technician").click();
  await send(planner, { Name: "Ann", Hours: "8-12, 13-17h30", "Starts at": "Yard @ 45.76, 4.84" });

  await planner.button("Add a task").click();
  await fill(planner, { Name: "Boiler", Place: "Villeurbanne", Takes: "1h30", "Done within": "2-1" });
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toContainText("ends before it begins");
  await expect(box(planner, "Done within")).toBeFocused();
  await expect(box(planner, "Takes")).toHaveValue("1 h 30 min");
  await send(planner, { "Done within": "13-16" });
  await expect(planner.details).toContainText("Villeurbanne #1 (approximate, by its town)");

  await planner.choose("Add", "Task");
  await fill(planner, { Name: "Test", Takes: "20" });
  await planner.button("Map").click();
  await page.getByRole("dialog").locator("canvas").last().click();
  await page.getByText("Links to other tasks").click();
  await planner.button("Add to Waits for").click();
  await box(planner, "Waits for 1: Task").pressSequentially("boi");
  await page.keyboard.press("Enter");
  await send(planner, { "Waits for 1: Least gap": "1h" });

  const made = await checked(planner);
  expect(made.day.locations.map((place) => place.approximate)).toEqual([undefined, true, undefined]);
  expect(named(made, "Boiler").visit.start).toBe(seconds("13:00"));
  expect(named(made, "Test").visit.start).toBe(seconds("15:30"));

  await planner.button("Not today").click();
  await expect(planner.bar("task-2")).toBeHidden();
  await planner.button("Today after all").click();
  expect(await checked(planner)).toEqual(made);

  await planner.details.getByRole("button", { name: "Ann" }).click();
  await planner.button("Lock route").click();
  await planner.bar("task-1").click();
  await expect(planner.details).toContainText("PinnedAnn at 13:00");
  await planner.button("Lift the pin").click();
  await planner.button("Started 13:00").click();
  await planner.button("+60").click();
  await planner.button("Failed 15:30").click();
  await expect(planner.details).toContainText("Failed at 15:30");
  expect((await checked(planner)).visits.map((visit) => visit.task)).toEqual(["task-1"]);
});
