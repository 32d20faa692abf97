// The extract is the made-up county of tests/geo/addresses.rs, where Northwick and Ostdorf each have a High Street.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect } from "@playwright/test";
import { test, type Planner } from "./planner";

const EXTRACT = { name: "county.osm.pbf", mimeType: "", buffer: readFileSync(resolve(import.meta.dirname, "fixtures/county.osm.pbf")) };
const CREW = 'id,address,start,end\nAnn,"7 High St, Northwick",8:00,17:00';
const JOBS = "id;duration;address\nA;30;12a High St, Northwick\nB;30;2 High Street\nC;30;Muehlestr. 3, Ostdorf";

function open(planner: Planner, sheets: Record<string, string>, ...more: (typeof EXTRACT)[]): Promise<void> {
  const files = Object.entries(sheets).map(([name, text]) => ({ name, mimeType: "", buffer: Buffer.from(text) }));
  return planner.page.locator("input[type=file]").first().setInputFiles([...files, ...more]);
}

/** For each task, its precision and how many hundred metres east it lies; and whether travel is measured. */
async function places(planner: Planner): Promise<[string[], boolean]> {
  const day = JSON.parse(await planner.export("Day (JSON)"));
  const place = (task: { location: string }): string => {
    const { precision, lon } = day.locations.find((place: { id: string }) => place.id === task.location);
    return `${precision} ${Math.round(lon * 1111.95)}`;
  };
  return [day.tasks.map(place), Boolean(day.travel?.car?.durations)];
}

test("a sheet of addresses and an extract give routes on roads, and after a reload a call is booked at a new address", async ({ planner, page }) => {
  await open(planner, { "crew.csv": CREW, "jobs.csv": JOBS }, EXTRACT);
  const addresses = page.getByRole("region", { name: "Street addresses" });
  await expect(addresses).toContainText("found to the door: 3 of 4");
  await addresses.getByRole("button", { name: /2 High Street, Ostdorf/ }).click();
  await expect(addresses).toContainText("found to the door: 4 of 4");
  await planner.button("Plan the day").click();
  await expect(page.getByRole("heading", { name: "The best possible plan" })).toBeVisible();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  expect(await places(planner)).toEqual([["house 7", "house 50", "house 50"], true]);

  await expect(page.getByTestId("saved")).toHaveAttribute("data-value", "true");
  await page.reload();
  await planner.waitForPlan();
  await planner.choose("Add", "Book a call");
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Task", { exact: true }).fill("Leak");
  await dialog.getByLabel("Takes").fill("30");
  await dialog.getByRole("combobox", { name: "Place" }).pressSequentially("10 high s", { delay: 20 });
  await dialog.getByRole("option", { name: /^10 High Street, Northwick/ }).click();
  await expect(dialog).toContainText("to the door");
  await dialog.getByRole("button", { name: /Ann/ }).first().click();
  await expect(page.locator("[data-task]")).toHaveCount(4);
  expect((await places(planner))[0][3]).toBe("house 5");
  await planner.checkedPlan(await planner.export("Day (JSON)"));

  // Tomorrow's sheet needs no extract, and what was settled is not asked again.
  await planner.choose("File", "Close day");
  await open(planner, { "crew.csv": CREW, "jobs.csv": "id;duration;address\nD;30;2 High Street\nE;30;Im Feld 3, Ostdorf" });
  await planner.waitForPlan();
  expect(await places(planner)).toEqual([["house 50", "house 54"], false]);
});

test("an extract that comes after the sheets joins them, and one that is broken or cancelled changes nothing", async ({ planner, page }) => {
  await open(planner, { "crew.csv": CREW, "jobs.csv": JOBS.replace("2 High Street", "4 High Street, Ostdorf") });
  await expect(page.getByRole("region", { name: "Street addresses" })).toContainText("the plan is rough");
  await open(planner, {}, { ...EXTRACT, buffer: EXTRACT.buffer.subarray(0, 300) });
  const indexing = page.getByRole("dialog", { name: "Addresses" });
  await expect(indexing.getByRole("alert")).toContainText("cannot be read past byte");
  await indexing.getByRole("button", { name: "Cancel" }).click();
  await expect(planner.button("Plan the day")).toBeDisabled();
  await open(planner, {}, EXTRACT);
  await planner.button("Plan the day").click();
  await expect(page.getByRole("heading", { name: "The best possible plan" })).toBeVisible();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  expect(await places(planner)).toEqual([["house 7", "house 52", "house 50"], true]);
});

test("a server is sent the addresses only once the planner has seen them, and is waited for", async ({ planner, page, baseURL }) => {
  const asked: string[] = [];
  await page.context().route("**/geocoder/api?*", (route) => {
    asked.push(new URL(route.request().url()).searchParams.get("q")!);
    const house = { geometry: { coordinates: [4.91, 45.735] }, properties: { type: "house", housenumber: "12", street: "Rue Haute" } };
    return route.fulfill(asked.length === 1 ? { status: 429, headers: { "Retry-After": "1" } } : { json: { features: [house] } });
  });
  const sheets = { "crew.csv": "id,lat,lon,start,end\nAnn,45.76,4.84,8:00,17:00", "jobs.csv": "id;duration;address\nA;30;12 rue Haute, Bron" };
  await open(planner, sheets);
  await expect(page.getByRole("status").filter({ hasText: "check" })).toContainText("kilometres from the door");
  await planner.choose("File", "Check the sheets");
  const addresses = page.getByRole("region", { name: "Street addresses" });
  await addresses.getByText("Ask a geocoding server").click();
  await addresses.getByLabel("Its address").fill(new URL("geocoder", baseURL).href);
  await expect(addresses).toContainText("One address goes to");
  expect(asked).toEqual([]);
  await planner.button("Send the addresses").click();
  await expect(addresses).toContainText("found to the door: 1 of 1");
  await planner.button("Plan the day").click();
  await planner.button("Update the open day").click();
  expect((await places(planner))[0]).toEqual(["house 5460"]);

  await planner.choose("File", "Close day");
  await open(planner, sheets);
  await planner.waitForPlan();
  expect([(await places(planner))[0], asked]).toEqual([["house 5460"], ["12 rue Haute, Bron", "12 rue Haute, Bron"]]);
});
