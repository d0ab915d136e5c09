const REPORT_EVERY_MS = 2000;

/** "1 member", "4,039 members". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Progress goes to stderr, which leaves stdout to the result. */
export function announce(step: string): void {
  console.error(`${step}...`);
}

/** Announces a long step. Call the result with the amount done so far; it prints a line now and then. */
export function announceLong(step: string, total: number): (done: number) => void {
  announce(step);
  let reportedAt = Date.now();
  return (done) => {
    if (Date.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = Date.now();
    console.error(`  ${Math.floor((100 * done) / total)}%`);
  };
}
