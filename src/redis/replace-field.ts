import { script } from './script.ts';
import type { Store } from './store.ts';

const replaceFieldScript = script<boolean>('replace-field');

/** Changes a field of a hash, unless it is no longer `from`. An empty value is an absent field. */
export function replaceField(
  store: Store,
  key: string,
  field: string | number,
  { from, to }: { from: string; to: string },
): Promise<boolean> {
  return store.run(replaceFieldScript, { keys: [key], args: [field, from, to] });
}
