// `cargo xtask bench-page` runs this. It drags tasks with the mouse, and times each gesture inside the page: from the
// pointer's event to the end of the first frame that shows its result.
import { readFileSync } from "node:fs";
import { basename, delimiter, resolve } from "node:path";
import { expect, type Page } from "@playwright/test";
import { test } from "./planner";

const DAYS = (process.env.FIELDDAY_DAYS || resolve(import.meta.dirname, "fixtures/30-305.json")).split(delimiter);
const DRAGS = Number(process.env.FIELDDAY_DRAGS ?? 40);

/** The milliseconds from the next `event`, which `act` causes, until a frame with `result` in it is painted. */
async function timed(page: Page, event: string, result: string, act: () => Promise<void>): Promise<number> {
  const watch = await page.evaluateHandle(([event, result]) => {
    const elapsed = new Promise<number>((resolve) => {
      const look = (since: number) => requestAnimationFrame(() => {
        if (!document.querySelector(result)) return look(since);
        // A message sent during a frame arrives once that frame is painted.
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now() - since);
        port2.postMessage(null);
      });
      addEventListener(event, ({ timeStamp }) => look(timeStamp), { capture: true, once: true });
    });
    return { elapsed };
  }, [event, result]);
  await act();
  return watch.evaluate(({ elapsed }) => elapsed);
}

/** The middle of one of the elements that are wholly in view, if there is any. Successive numbers choose far apart. */
function pointIn(page: Page, selector: string, number: number): Promise<[number, number] | undefined> {
  return page.evaluate(([selector, number]) => {
    const pane = document.querySelector("[role=grid]")!.getBoundingClientRect();
    const boxes = [...document.querySelectorAll(selector)].map((element) => element.getBoundingClientRect());
    const seen = boxes.filter((box) => box.top > pane.top + 36 && box.bottom < pane.bottom - 20);
    const box = seen[Math.floor(((number * 0.618) % 1) * seen.length)];
    return box && ([box.x + box.width / 2, box.y + box.height / 2] as [number, number]);
  }, [selector, number] as const);
}

function summary(times: number[]): string {
  const sorted = times.toSorted((one, other) => one - other).map(Math.round);
  return times.length ? `median ${sorted[times.length >> 1]} ms, worst ${sorted.at(-1)} ms, of ${times.length}` : "none";
}

for (const day of DAYS) {
  test(basename(day), async ({ page, planner }) => {
    await planner.open(readFileSync(day, "utf8"));
    await planner.waitForPlan();
    await planner.stop();
    const [pickUps, drops, refusals]: number[][] = [[], [], []];
    for (let drag = 1; drag <= DRAGS; drag++) {
      await page.getByRole("grid").evaluate((grid, share) => grid.scrollTo(0, share * grid.scrollHeight), (drag - 1) / DRAGS);
      // The pace of a quick hand. It lets the rows be drawn.
      await page.waitForTimeout(300);
      const from = await pointIn(page, "[data-task]", drag);
      if (!from) continue;
      await page.mouse.move(...from);
      await page.mouse.down();
      pickUps.push(await timed(page, "pointermove", ".carrying", () => page.mouse.move(from[0] + 6, from[1])));
      // One drop in four is on any row's head, which in a full plan is mostly refused.
      const to = await pointIn(page, drag % 4 ? ".has-room .head" : ".row .head", drag);
      await page.mouse.move(...(to ?? from));
      const time = await timed(page, "pointerup", ".gantt:not(.carrying)", () => page.mouse.up());
      const isRefused = await page.getByRole("dialog").isVisible();
      if (to) (isRefused ? refusals : drops).push(time);
      if (isRefused) await planner.button("Cancel").click();
    }
    console.log(`picking up to shaded slots: ${summary(pickUps)}`);
    console.log(`drop to painted plan:       ${summary(drops)}`);
    console.log(`drop to the ways out:       ${summary(refusals)}`);
    expect(drops.length).toBeGreaterThan(0);
    await planner.checkedPlan(await planner.export("Day (JSON)"));
  });
}
