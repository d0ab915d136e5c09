import { afterAll, expect, test } from 'vitest';
import { until } from '../../support/servers.ts';
import { audit } from './audit.ts';
import { type Crowd, gatherCrowd } from './crowd.ts';
import type { Deployment } from './deployment.ts';

const isLong = process.env.FAULTS === 'long';
const WRITES_AROUND = isLong ? 100 : 30;
const TIMEOUT_MS = 150_000;

const COLUMNS = [
  'Fault',
  'Acknowledged',
  'Lost',
  'Doubled',
  '503',
  'Cut off',
  'Reconnections',
  'Slowest, ms',
];
const rows: unknown[][] = [];

afterAll(() => {
  if (!isLong || rows.length === 0) return;
  const table = [COLUMNS, COLUMNS.map(() => '---'), ...rows.splice(0)];
  process.stdout.write(`\n${table.map((row) => `| ${row.join(' | ')} |\n`).join('')}\n`);
});

/** A test that always runs. */
export const quick = (name: string, body: () => Promise<void>) => test(name, body, TIMEOUT_MS);

/** A test that runs only with FAULTS=long. */
export const long = (name: string, body: () => Promise<void>) => test.runIf(isLong)(name, body, TIMEOUT_MS);

function untilJobsAreDone({ fakebook }: Deployment) {
  const { tasks } = fakebook.system;
  const isRetrying = async () => (await tasks.queue.getDelayed()).some((job) => job?.failedReason);
  return until(async () => (await tasks.backlog()) === 0 && !(await isRetrying()), 'the jobs');
}

async function checkStreams({ members: [author], streams: [, ...streams], send }: Crowd) {
  await until(async () => streams.every(({ isReady }) => isReady), 'the live streams to connect');
  for (const stream of streams) stream.feedEvents = 0;
  await send(author, { kind: 'post', by: author.id, text: 'All is well' });
  await until(async () => streams.every(({ feedEvents }) => feedEvents > 0), 'the live streams to resume');
}

type Fault = (crowd: Crowd) => Promise<unknown>;

interface Options {
  photo?: Buffer;
  /** Only then may a request go unanswered. */
  killsWeb?: boolean;
}

/** Has a crowd write before, during and after a fault, and tells what went wrong. */
export async function undergo(name: string, deployment: Deployment, fault: Fault, options: Options = {}) {
  const crowd = await gatherCrowd(deployment, options);
  await crowd.writes(WRITES_AROUND);
  await fault(crowd);
  await crowd.writes(WRITES_AROUND);
  await crowd.stop();
  await untilJobsAreDone(deployment);
  await checkStreams(crowd);
  await untilJobsAreDone(deployment);

  const found = await audit(deployment.fakebook, crowd);
  const { unavailable, cut, slowestMs } = crowd.counts;
  const reconnections = crowd.streams.reduce((sum, { connections }) => sum + connections - 1, 0);
  const writes = [crowd.acknowledged, found.lost, found.doubled].map(({ length }) => length);
  rows.push([name, ...writes, unavailable, cut, reconnections, slowestMs]);
  return { ...found, wrongAnswers: crowd.wrongAnswers, unanswered: options.killsWeb ? 0 : cut };
}

export async function survives(name: string, deployment: Deployment, fault: Fault, options?: Options) {
  const outcome = await undergo(name, deployment, fault, options);
  expect(outcome, deployment.log().slice(-3000)).toEqual({
    lost: [],
    doubled: [],
    staleFeeds: [],
    findings: [],
    wrongAnswers: [],
    unanswered: 0,
  });
}

/** Waits until members have felt the fault, so that no scenario passes by missing it. */
export function untilRefused({ counts }: Crowd, times = 8) {
  const goal = counts.unavailable + times;
  return until(async () => counts.unavailable >= goal, 'requests to be refused');
}
