import type { Database } from './database.ts';
import { script } from './script.ts';

const replaceFieldScript = script<boolean>('platform/redis/replace-field.lua');

/** Changes a field of a hash, unless it is no longer `from`. An empty value is an absent field. */
export function replaceField(
  database: Database,
  key: string,
  field: string | number,
  { from, to }: { from: string; to: string },
): Promise<boolean> {
  return database.run(replaceFieldScript, { keys: [key], args: [field, from, to] });
}
