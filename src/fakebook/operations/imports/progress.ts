const REPORT_EVERY_MS = 500;

/** Called between pieces of work, with how much more is done. It throws to stop the work. */
export type Step = (amount?: number) => Promise<void>;

/** Adds up steps, and reports now and then. */
export function stepper(total: number, report: (percent: number) => Promise<void>): Step {
  let [done, reportedAt] = [0, 0];
  return async (amount = 1) => {
    done += amount;
    if (Date.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = Date.now();
    await report(Math.min(99, Math.floor((100 * done) / Math.max(total, 1))));
  };
}
