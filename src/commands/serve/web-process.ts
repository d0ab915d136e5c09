// One of several web processes. It gets its settings from the process that started it, and ends when that does.
import { once } from 'node:events';
import type { Config } from '../../config/config.ts';
import { withNetwork } from '../open-network.ts';
import { stopSignal } from '../stop-signal.ts';
import type { Report } from './processes.ts';
import { startWebServer } from './web-server.ts';

const tell = (report: Report | 'ready'): Promise<unknown> =>
  new Promise((sent) => process.send?.(report, sent));

const stopped = stopSignal();
const [[config]] = (await Promise.all([once(process, 'message'), tell('ready')])) as [[Config], unknown];

try {
  await withNetwork(config, async (fakebook) => {
    const { address, stop } = await startWebServer(fakebook, config);
    await tell({ address });
    await stopped;
    await stop();
  });
} catch (error) {
  await tell({ error: error instanceof Error ? error.message : String(error) });
  process.exitCode = 1;
}
process.exit();
