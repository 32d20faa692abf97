// `cargo xtask screenshot` runs this to remake the README's picture.
import { expect } from "@playwright/test";
import { ROOT, test } from "./planner";

test.use({ deviceScaleFactor: 1.5 });

test("docs/screenshot.png", async ({ page, planner }) => {
  await page.getByRole("button", { name: "Home care" }).click();
  await planner.waitForPlan();
  await expect(planner.button("Solve")).toBeVisible();
  await expect(page.getByText("Working out why")).toHaveCount(0);
  await page.screenshot({ path: `${ROOT}/docs/screenshot.png` });
});
