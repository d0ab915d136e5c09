import { createHash } from 'node:crypto';
import type { MemberId } from '../../model/ids.ts';
import type { Upkeep } from '../../storage/upkeep.ts';

/** What goes into a member's download at this moment. */
export interface Contents {
  sections: Record<string, unknown>;
  /** Each photo's path in the zip, by its id. */
  photos: Map<string, string>;
}

export async function gatherContents(features: Upkeep[], memberId: MemberId): Promise<Contents> {
  const photos = new Map<string, string>();
  function addPhoto(id: string): string {
    photos.set(id, `photos/${id}.webp`);
    return `photos/${id}.webp`;
  }

  const sections = {};
  for (const feature of features) Object.assign(sections, await feature.export?.(memberId, addPhoto));
  return { sections, photos };
}

const isNested = (value: unknown): value is object => typeof value === 'object' && value !== null;

const digestOf = (parts: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('base64url').slice(0, 10);

function* digestsIn(value: unknown, place: string): Iterable<string> {
  if (Array.isArray(value)) {
    for (const item of value) yield* digestsIn(item, place);
  } else if (isNested(value)) {
    const fields = Object.entries(value);
    const digest = digestOf([place, fields.filter(([, field]) => !isNested(field))]);
    yield digest;
    for (const [name, field] of fields) if (isNested(field)) yield* digestsIn(field, digest + name);
  } else {
    yield digestOf([place, value]);
  }
}

/**
 * A digest of each record: a message, a post, a photo, a name in a list. It knows no feature, so it misses none.
 * Devices are left out, since their times change with every visit.
 */
export function digestsOf({ sections: { security: _, ...sections } }: Contents): string[] {
  return Object.entries(sections).flatMap(([name, section]) => [...digestsIn(section, name)]);
}
