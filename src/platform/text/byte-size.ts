const UNITS = ['KB', 'MB', 'GB', 'TB'];

/** As `340 KB` or `1.5 GB`. */
export function byteSize(bytes: number): string {
  const step = Math.min(Math.max(1, Math.floor(Math.log2(bytes) / 10)), UNITS.length);
  const amount = bytes / 1024 ** step;
  const shown = step === 1 ? Math.ceil(amount) : amount;
  return `${shown.toLocaleString('en', { maximumFractionDigits: amount < 100 ? 1 : 0 })} ${UNITS[step - 1]}`;
}
