import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Config } from '../../config/config.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { Refusal } from '../../fakebook/model/errors.ts';
import type { MemberId } from '../../fakebook/model/ids.ts';
import type { Part } from '../../fakebook/operations/imports/formats/archive.ts';
import type { Report } from '../../fakebook/operations/imports/formats/tally.ts';
import type { Imports } from '../../fakebook/operations/imports/imports.ts';
import { linesOf } from '../../fakebook/operations/imports/wording.ts';
import { keepHeapSmall } from '../../platform/heap.ts';
import { SetupError } from '../../platform/setup-error.ts';
import { withNetwork } from '../open-network.ts';
import { announceLong } from '../progress.ts';

type Choose = (
  fakebook: Fakebook,
  memberId: MemberId,
  parts: Part[],
) => Promise<Parameters<Imports['importNow']>[2]>;

function print(report: Report): void {
  const { counts, skipped, notes } = linesOf(report);
  console.log(counts.length > 0 ? 'Imported:' : 'Nothing new was imported.');
  for (const [label, count] of counts) console.log(`${count.padStart(9)}  ${label}`);
  if (skipped.length > 0) console.log('Left out:');
  for (const [label, count] of skipped) console.log(`${count.padStart(9)}  ${label}`);
  for (const note of notes) console.log(`- ${note}`);
}

/** Imports files into a member's account, and prints the report. It may be run again: it adds only what is new. */
export async function importFor(
  config: Config,
  login: string,
  paths: string[],
  choose: Choose,
): Promise<void> {
  const missing = paths.find((path) => !existsSync(path));
  if (missing !== undefined) throw new SetupError(`There is no file or folder at ${missing}.`);
  const parts = paths.map((path) => ({ path, name: basename(resolve(path)) }));

  async function run(fakebook: Fakebook): Promise<Report> {
    const memberId = await fakebook.accounts.idByLogin(login);
    if (!memberId)
      throw new SetupError(
        `No member has the ${login.includes('@') ? 'e-mail address' : 'login name'} ${login}.`,
      );
    try {
      const choices = await choose(fakebook, memberId, parts);
      const onProgress = announceLong('Importing', 100);
      return await fakebook.accounts.imports.importNow(memberId, parts, { ...choices, onProgress });
    } catch (error) {
      throw error instanceof Refusal ? new SetupError(error.message) : error;
    }
  }
  keepHeapSmall();
  print(await withNetwork(config, run, 'bulk'));
}
