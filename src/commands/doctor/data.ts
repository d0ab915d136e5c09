import { setTimeout as sleep } from 'node:timers/promises';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { startWorkers } from '../../jobs/workers.ts';
import { announce, counted } from '../progress.ts';

/** Long enough for the jobs of a dead process to be taken over. A busy network may never fall idle. */
const PENDING_WORK_DEADLINE_MS = 30_000;

/** The broken invariants that last. One that a pending job or a request in flight is about to mend is none. */
export async function checkData(fakebook: Fakebook): Promise<string[]> {
  const suspected = await fakebook.check((name) => announce(`Checking ${name}`));
  const confirmed = suspected.length > 0 ? await confirm(fakebook, new Set(suspected)) : [];
  const failed = await fakebook.system.tasks.queue.getFailedCount();
  return failed > 0 ? [`${counted(failed, 'background job')} failed on every try.`, ...confirmed] : confirmed;
}

async function confirm(fakebook: Fakebook, suspected: Set<string>): Promise<string[]> {
  if ((await fakebook.system.tasks.backlog()) > 0) await finishPendingWork(fakebook);
  announce('Checking again');
  return (await fakebook.check()).filter((finding) => suspected.has(finding));
}

/** Does the work here, because no server may be running to do it. */
async function finishPendingWork(fakebook: Fakebook): Promise<void> {
  announce('Finishing pending jobs');
  const workers = startWorkers(fakebook, { converts: false });
  try {
    const deadline = Date.now() + PENDING_WORK_DEADLINE_MS;
    while ((await fakebook.system.tasks.backlog()) > 0 && Date.now() < deadline) await sleep(100);
  } finally {
    await workers.close();
  }
}
