import type { DateOrder } from './formats/items.ts';
import type { ChatSummary } from './formats/whatsapp/whatsapp.ts';

const days = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeZone: 'UTC' });

const dayOf = (local: string): string => days.format(new Date(local.slice(0, 10)));
const swapped = (local: string): string => local.replace(/-(\d\d)-(\d\d)/, '-$2-$1');
const span = (first: string, last: string): string => `From ${dayOf(first)} to ${dayOf(last)}`;

/** A chat's first and last day, or while its dates can be read both ways, what each reading would mean. */
export function datesOf({ first, last, dateOrder, example }: ChatSummary): {
  span?: string;
  readings: [order: DateOrder, example: string, span: string][];
} {
  if (dateOrder || !example) return { span: span(first, last), readings: [] };
  return {
    readings: [
      ['day-first', dayOf(example.dayFirst), span(first, last)],
      ['month-first', dayOf(example.monthFirst), span(swapped(first), swapped(last))],
    ],
  };
}
