import type { Config } from '../config/config.ts';
import { withNetwork } from './open-network.ts';
import { announce } from './progress.ts';

/** Makes every derived index again from the records, and gives failed jobs another try. */
export async function rebuild(config: Config): Promise<void> {
  await withNetwork(
    config,
    async (fakebook) => {
      await fakebook.rebuild((name) => announce(`Rebuilding ${name}`));
      await fakebook.system.tasks.queue.retryJobs({ state: 'failed' });
    },
    'bulk',
  );
  console.log('Feeds and indexes are rebuilt.');
}
