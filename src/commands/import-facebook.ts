import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Config } from '../config/config.ts';
import type { Fakebook } from '../fakebook/fakebook.ts';
import { Refusal } from '../fakebook/model/errors.ts';
import { AUDIENCES } from '../fakebook/model/post.ts';
import { linesOf } from '../fakebook/operations/imports/wording.ts';
import { SetupError } from '../platform/setup-error.ts';
import { withNetwork } from './open-network.ts';
import { announceLong } from './progress.ts';

interface Options {
  as: string;
  audience: string;
}

async function importInto({ accounts }: Fakebook, paths: string[], { as, audience }: Options) {
  const memberId = await accounts.idByLogin(as);
  if (!memberId)
    throw new SetupError(`No member has the ${as.includes('@') ? 'e-mail address' : 'login name'} ${as}.`);
  const parts = paths.map((path) => ({ path, name: basename(path) }));
  const onProgress = announceLong('Importing', 100);
  return accounts.imports.importNow(memberId, parts, { audience, onProgress }).catch((error: unknown) => {
    throw error instanceof Refusal ? new SetupError(error.message) : error;
  });
}

/** Imports an archive into a member's account. It may be run again: it adds only what is new. */
export async function importFacebook(config: Config, paths: string[], options: Options): Promise<void> {
  const missing = paths.find((path) => !existsSync(path));
  if (missing) throw new SetupError(`There is no file or folder at ${missing}.`);
  if (!AUDIENCES.some((known) => known === options.audience))
    throw new SetupError('--audience must be me, friends or members.');

  const report = await withNetwork(config, (fakebook) => importInto(fakebook, paths, options), 'bulk');
  const { counts, skipped, notes } = linesOf(report);
  console.log(counts.length > 0 ? 'Imported:' : 'Nothing new was imported.');
  for (const [label, count] of counts) console.log(`${count.padStart(9)}  ${label}`);
  if (skipped.length > 0) console.log('Left out:');
  for (const [label, count] of skipped) console.log(`${count.padStart(9)}  ${label}`);
  for (const note of notes) console.log(`- ${note}`);
}
