import { autocomplete, select } from '@clack/prompts';
import { datesOf } from '../../fakebook/operations/imports/chat-wording.ts';
import type { ChatAnswers, DateOrder } from '../../fakebook/operations/imports/formats/items.ts';
import type { ChatSummary } from '../../fakebook/operations/imports/formats/whatsapp/whatsapp.ts';
import { SetupError } from '../../platform/setup-error.ts';
import { isZone } from '../../platform/time/zones.ts';
import { counted } from '../progress.ts';
import { answerTo } from '../setup/prompts.ts';

export interface ChatFlags {
  as: string;
  me?: string;
  zone?: string;
  dates?: string;
  group?: number;
}

const CANCELLED = 'Nothing was imported.';
const MOST_NAMED = 30;

const hasTerminal = (): boolean => Boolean(process.stdin.isTTY && process.stdout.isTTY);

export function checkFlags({ me, zone, dates }: ChatFlags): Partial<ChatAnswers> {
  if (zone !== undefined && !isZone(zone))
    throw new SetupError('--zone must be a time zone, such as Europe/London.');
  if (dates !== undefined && dates !== 'day-first' && dates !== 'month-first')
    throw new SetupError('--dates must be day-first or month-first.');
  return { me, zone, dates };
}

async function askDates(chat: ChatSummary): Promise<DateOrder | undefined> {
  if (chat.dateOrder) return undefined;
  const { readings } = datesOf(chat);
  if (!hasTerminal()) {
    const choices = readings.map(([order, day]) => `--dates ${order} if one of them is ${day}`);
    throw new SetupError(`This chat’s dates can be read both ways. Give ${choices.join(', or ')}.`);
  }
  const options = readings.map(([value, day, hint]) => ({ value, label: `${day} (${value})`, hint }));
  return answerTo(select({ message: 'Which reading of this date is right?', options }), CANCELLED);
}

async function askSender({ senders }: ChatSummary): Promise<string> {
  if (!hasTerminal()) {
    console.error('With no --me, no message is marked as the member’s own.');
    return '';
  }
  const options = [
    ...senders.map(({ name, count }) => ({ value: name, hint: counted(count, 'message') })),
    { value: '', label: 'None of these' },
  ];
  return answerTo(select({ message: 'Which sender is the member?', options, maxItems: 12 }), CANCELLED);
}

async function askZone(ownZone: string): Promise<string> {
  if (!hasTerminal()) {
    console.error(`With no --zone, times are read in the member’s zone, ${ownZone}.`);
    return ownZone;
  }
  const zones = new Set([ownZone, 'UTC', ...Intl.supportedValuesOf('timeZone')]);
  const options = [...zones].map((value) => ({ value, label: value }));
  const message = 'Which time zone was the phone set to?';
  const validate = (zone: unknown) => (isZone(zone) ? undefined : 'Choose one from the list.');
  return answerTo(autocomplete({ message, options, maxItems: 6, validate }), CANCELLED);
}

/** Asks on a terminal what no flag has answered. Without one, it says what it assumes, but never assumes dates. */
export async function answersFor(
  chat: ChatSummary,
  given: Partial<ChatAnswers>,
  ownZone: string,
): Promise<ChatAnswers> {
  const names = chat.senders.map(({ name }) => name);
  if (given.me && !names.includes(given.me))
    throw new SetupError(`--me must be one of the chat’s senders: ${names.slice(0, MOST_NAMED).join(', ')}.`);
  const facts = [chat.name, counted(chat.counts.message, 'message'), counted(names.length, 'sender')];
  console.error([...facts, datesOf(chat).span].filter(Boolean).join(' · '));
  return {
    dates: given.dates ?? (await askDates(chat)),
    me: (given.me ?? (await askSender(chat))) || undefined,
    zone: given.zone ?? (await askZone(ownZone)),
  };
}
