// What the benchmarks share. `cargo xtask bench-page` runs them, and names their files.
import { delimiter, resolve } from "node:path";
import type { Page } from "@playwright/test";

export const FILES = (process.env.FIELDDAY_FILES || resolve(import.meta.dirname, "../fixtures/30-305.json")).split(delimiter);
/** A day that an extract follows is only there to be measured on it. */
export const DAYS = FILES.filter((file, index) => file.endsWith(".json") && !FILES[index + 1]?.endsWith(".pbf"));

/** The milliseconds from the next `event`, which `act` causes, until a frame with `result` in it is painted. */
export async function timed(page: Page, event: string, result: string, act: () => Promise<void>): Promise<number> {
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
export function pointIn(page: Page, selector: string, number: number): Promise<[number, number] | undefined> {
  return page.evaluate(([selector, number]) => {
    const pane = document.querySelector("[role=grid]")!.getBoundingClientRect();
    const boxes = [...document.querySelectorAll(selector)].map((element) => element.getBoundingClientRect());
    const seen = boxes.filter((box) => box.top > pane.top + 36 && box.bottom < pane.bottom - 20);
    const box = seen[Math.floor(((number * 0.618) % 1) * seen.length)];
    return box && ([box.x + box.width / 2, box.y + box.height / 2] as [number, number]);
  }, [selector, number] as const);
}

export function summary(times: number[]): string {
  const sorted = times.toSorted((one, other) => one - other).map(Math.round);
  return times.length ? `median ${sorted[times.length >> 1]} ms, worst ${sorted.at(-1)} ms, of ${times.length}` : "none";
}

/** The milliseconds from choosing files until `result` is painted. */
export async function timedOpening(page: Page, files: string[], result: string): Promise<number> {
  const input = page.locator("input[type=file]").first();
  await input.waitFor({ state: "attached" });
  return Math.round(await timed(page, "change", result, () => input.setInputFiles(files)));
}
