/** One line of the result. */
export interface Row {
  work: string;
  measured: string;
  target?: string;
  isMet?: boolean;
  /** For the chart. */
  rate?: number;
}

export const percentile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))] ??
  Number.NaN;

export const median = (values: number[]): number => percentile(values, 0.5);

export const whole = (number: number): string => Math.round(number).toLocaleString('en');
export const ms = (number: number): string => `${number.toFixed(1)} ms`;
export const times = (ratio: number): string => `${ratio.toFixed(2)}×`;
export const percent = (ratio: number): string => `${Math.round(ratio * 100)}%`;
export const megabytes = (bytes: number): string => `${whole(bytes / 1e6)} MB`;

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

/** The machine is noisy, so things that are compared take turns. Returns each one's results. */
export async function inTurns<Result>(
  rounds: number,
  works: ((round: number) => Promise<Result>)[],
): Promise<Result[][]> {
  const results = works.map((): Result[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, work] of works.entries()) results[index]?.push(await work(round));
  }
  return results;
}

export function asTableRow({ work, measured, target = '', isMet }: Row): string {
  return `| ${work} | ${measured} | ${target} | ${isMet === undefined ? '' : isMet ? 'met' : '**missed**'} |`;
}

export function asChart(rows: Row[]): string {
  const bars = rows.filter((row) => row.rate);
  const most = Math.max(...bars.map(({ rate = 0 }) => rate));
  const drawn = bars.map(({ work, rate = 0 }, index) => {
    const [y, width] = [58 + index * 50, Math.round((rate / most) * 520)];
    const bar = `<rect x="16" y="${y + 6}" width="${width}" height="20" rx="4" fill="${index === 0 ? '#b8aa9b' : '#b8481f'}"/>`;
    return `<text x="16" y="${y}">${work}</text>${bar}<text x="${width + 24}" y="${y + 21}">${whole(rate)}</text>`;
  });
  const frame = `width="620" height="${50 + bars.length * 50}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${frame} font-family="sans-serif" font-size="14" fill="#2c2520"><rect ${frame} fill="#fffdf9"/><text x="16" y="26" font-weight="bold">Requests a second</text>${drawn.join('')}</svg>\n`;
}
