import { z } from 'zod';
import type { Page } from '../../fakebook/storage/paging.ts';

export const BASE = '/api/v1';

const ID = /^[1-9]\d{0,13}$/;

/** An id in a request, which the handler gets as a number. */
export const idInput = <Id extends number>() =>
  z
    .string()
    .regex(ID)
    .transform((sent) => Number(sent) as Id);

/** A time in a request, which the handler gets in milliseconds. */
export const timeInput = z.iso.datetime({ offset: true }).transform((sent) => Date.parse(sent));

export const id = z.string();
export const time = z.iso.datetime();

export function idOf(value: number): string;
export function idOf(value: number | undefined): string | undefined;
export function idOf(value: number | undefined): string | undefined {
  return value?.toString();
}

export function timeOf(at: number): string;
export function timeOf(at: number | undefined): string | undefined;
export function timeOf(at: number | undefined): string | undefined {
  return at === undefined ? undefined : new Date(at).toISOString();
}

const CURSOR = 'The `next` of the page before. Leave it out for the first page.';

/** The query of a list. */
export const paging = { cursor: z.string().optional().describe(CURSOR) };

/** The same, for a list whose cursors are ids. */
export const pagingById = <Id extends number>() => ({ cursor: idInput<Id>().optional().describe(CURSOR) });

export const listOf = <Item extends z.ZodType>(item: Item) =>
  z.object({
    items: z.array(item),
    next: z.string().nullable().describe('The `cursor` of the following page, or null after the last.'),
  });

export function presentList<Item, Shown>(
  { items, next }: Pick<Page<Item>, 'items'> & { next?: string | number },
  present: (item: Item) => Shown,
): { items: Shown[]; next: string | null } {
  return { items: items.map((item) => present(item)), next: next?.toString() ?? null };
}
