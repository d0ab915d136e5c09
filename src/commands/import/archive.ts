import type { Config } from '../../config/config.ts';
import { AUDIENCES } from '../../fakebook/model/post.ts';
import { SetupError } from '../../platform/setup-error.ts';
import { importFor } from './import-for.ts';

/** Imports a download from Facebook, Messenger, Instagram or a Fakebook. Its content tells which. */
export async function importArchive(
  config: Config,
  paths: string[],
  { as, audience }: { as: string; audience: string },
): Promise<void> {
  if (!AUDIENCES.some((known) => known === audience))
    throw new SetupError('--audience must be me, friends or members.');
  await importFor(config, as, paths, async () => ({ audience }));
}
