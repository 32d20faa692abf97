// The extract is the made-up river town of tests/geo: two banks 200 m apart, with a bridge 2 km to the north.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect } from "@playwright/test";
import { test, type Planner } from "./planner";

const EXTRACT = readFileSync(resolve(import.meta.dirname, "fixtures/river-town.osm.pbf"));
const DAY = {
  format: "fieldday/1",
  locations: [
    { id: "west", lat: 0, lon: 0 },
    { id: "east", lat: 0, lon: 0.0017986 },
  ],
  technicians: [{ id: "ann", start: "west", end: "west", hours: [["08:00", "17:00"]] }],
  tasks: [{ id: "boiler", location: "east", duration: "1h" }],
};

async function metresAcross(planner: Planner): Promise<number | undefined> {
  return JSON.parse(await planner.export("Day (JSON)")).travel?.car?.distances?.[0][1];
}

/** Whether a strong colour, which only routes and pins have, is drawn straight across the middle of the map. */
function isRouteStraight(planner: Planner): Promise<boolean> {
  return planner.page.locator("[data-testid=map] canvas").evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext("2d")!.getImageData(canvas.width / 2, canvas.height / 2 - 2, 1, 5);
    const spread = (pixel: number): number => Math.max(...data.slice(pixel, pixel + 3)) - Math.min(...data.slice(pixel, pixel + 3));
    return [0, 4, 8, 12, 16].some((pixel) => spread(pixel) > 60);
  });
}

test("an extract or a server gives a day its travel, as one step", async ({ planner, page, baseURL }) => {
  const dialog = page.getByRole("dialog", { name: "Roads" });
  await page.locator("input[type=file]").first().setInputFiles([
    { name: "town.osm.pbf", mimeType: "application/octet-stream", buffer: EXTRACT },
    { name: "day.json", mimeType: "application/json", buffer: Buffer.from(JSON.stringify(DAY)) },
  ]);
  await expect(page.getByRole("heading", { name: "The best possible plan" })).toBeVisible();
  expect(await metresAcross(planner)).toBe(4200);
  await planner.checkedPlan(await planner.export("Day (JSON)"));
  await expect.poll(() => isRouteStraight(planner)).toBe(false);

  await planner.button("File").click();
  await page.getByRole("menuitem", { name: "Roads" }).click();
  await expect(dialog).toContainText("keeps the roads of town.osm.pbf");
  await dialog.locator("input[type=file]").setInputFiles({ name: "cut.osm.pbf", mimeType: "", buffer: EXTRACT.subarray(0, 200) });
  await expect(page.getByRole("alert")).toContainText("cannot be read past byte");
  await planner.button("Cancel").click();

  const table = { code: "Ok", durations: [[0, 60], [60, 0]], distances: [[0, 777], [777, 0]] };
  await page.context().route("**/osrm/table/v1/car/**", (route) => route.fulfill({ json: table }));
  await dialog.getByLabel("Address").fill(new URL("osrm", baseURL).href);
  await dialog.getByRole("button", { name: "Ask the server" }).click();
  await expect(dialog).toBeHidden();
  expect(await metresAcross(planner)).toBe(777);

  await planner.button("Undo").click();
  expect(await metresAcross(planner)).toBe(4200);
});
