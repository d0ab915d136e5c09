import type { Request } from 'express';
import { z } from 'zod';
import type { SearchFilters } from '../../fakebook/delivery/search/query.ts';
import { Refusal } from '../../fakebook/model/errors.ts';
import type { GroupId, MemberId } from '../../fakebook/model/ids.ts';
import { loadTemporal } from '../../platform/time/zones.ts';
import { checkbox, fields, optional, optionalId } from './input.ts';

const searchForm = fields({
  q: z.string().default(''),
  person: optionalId<MemberId>(),
  group: optionalId<GroupId>(),
  from: optional,
  to: optional,
  in: z.enum(['messages', 'history', 'comments']).optional(),
  people: checkbox,
});

export type SearchForm = ReturnType<typeof searchForm>;

export const searchFormOf = (req: Request): SearchForm => searchForm(req.query);

async function startOfDay(form: SearchForm, field: 'from' | 'to', zone: string, daysLater: number) {
  const typed = form[field]?.trim();
  if (!typed) return undefined;
  const { PlainDate } = await loadTemporal();
  try {
    return PlainDate.from(typed).add({ days: daysLater }).toZonedDateTime(zone).epochMilliseconds;
  } catch {
    throw new Refusal({ code: 'bad-search-date' }, field);
  }
}

/** Both days count in full, as they pass in `zone`. */
export async function filtersOf(form: SearchForm, zone: string): Promise<SearchFilters> {
  const [since, until] = [await startOfDay(form, 'from', zone, 0), await startOfDay(form, 'to', zone, 1)];
  if ((since ?? -Infinity) >= (until ?? Infinity)) throw new Refusal({ code: 'search-dates-reversed' }, 'to');
  return { authorId: form.person, groupId: form.group, since, until };
}
