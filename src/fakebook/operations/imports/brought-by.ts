/** The imports that brought something. It stays until the last of them is undone. */
export interface BroughtBy {
  runId: string;
  alsoBy?: string[];
}

/** Tells the imports that an undo takes back. */
export type IsUndone = (runId: string) => boolean;

export const runsOf = ({ runId, alsoBy = [] }: BroughtBy): string[] => [runId, ...alsoBy];

export function withRun<Thing extends BroughtBy>(thing: Thing, runId: string): Thing {
  return runsOf(thing).includes(runId) ? thing : { ...thing, alsoBy: [...(thing.alsoBy ?? []), runId] };
}

/** The same object if none of its imports is undone, and undefined if all are. */
export function afterUndo<Thing extends BroughtBy>(thing: Thing, isUndone: IsUndone): Thing | undefined {
  if (!runsOf(thing).some(isUndone)) return thing;
  const [runId, ...others] = runsOf(thing).filter((id) => !isUndone(id));
  return runId ? { ...thing, runId, alsoBy: others.length > 0 ? others : undefined } : undefined;
}
