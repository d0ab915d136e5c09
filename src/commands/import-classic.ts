import type { Config } from '../config/config.ts';
import { redisUrlSetting } from '../config/redis-settings.ts';
import type { Fakebook } from '../fakebook/fakebook.ts';
import { ClassicImport } from '../fakebook/operations/classic-import/classic-import.ts';
import { ClassicSource } from '../fakebook/operations/classic-import/source.ts';
import { connectOnce } from '../platform/redis/connect.ts';
import { SetupError } from '../platform/setup-error.ts';
import { withNetwork } from './open-network.ts';
import { announce, announceLong, counted } from './progress.ts';

const PATIENCE_MS = 30_000;

async function copy(fakebook: Fakebook, source: ClassicSource): Promise<ClassicImport> {
  const accounts = await source.accounts();
  if (accounts.length === 0)
    throw new SetupError(
      'That Redis holds no classic Fakebook accounts. Check its address and database number.',
    );
  const run = new ClassicImport(fakebook.system.store, fakebook.system.loader.passwords, source, (note) =>
    console.log(`- ${note}`),
  );
  await run.addAccounts(
    accounts,
    announceLong('Adding accounts, and hashing their passwords', accounts.length),
  );
  await run.addContent(announceLong('Adding friendships, posts and messages', accounts.length));
  await fakebook.rebuild((name) => announce(`Building ${name}`));
  return run;
}

/** Copies a classic PHP Fakebook into this network. It may be run again: it adds only what is new. */
export async function importClassic(config: Config, typed: string): Promise<void> {
  const { data: url, error } = redisUrlSetting.safeParse(typed);
  if (error)
    throw new SetupError(
      `Give the classic database as redis://host:port/database, or as the path of its socket. It ${error.issues[0]?.message}.`,
    );
  const redis = connectOnce({ redisUrl: url, redisCa: config.redisCa }, PATIENCE_MS);
  try {
    await redis.connect().catch(() => {
      throw new SetupError('Cannot reach the classic database. Check its address and password.');
    });
    const { added } = await withNetwork(
      config,
      (fakebook) => copy(fakebook, new ClassicSource(redis)),
      'bulk',
    );
    console.log(
      `Imported ${Object.entries(added)
        .map(([kind, count]) => counted(count, kind))
        .join(', ')}.`,
    );
  } finally {
    redis.disconnect();
  }
}
