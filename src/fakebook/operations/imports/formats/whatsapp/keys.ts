import QuickLRU from 'quick-lru';
import { MINUTE } from '../../../../../platform/time/units.ts';
import { fingerprint } from '../fingerprints.ts';
import { unmarked } from './content.ts';
import type { Message } from './messages.ts';

/** Messages of one minute are never this far apart in a file. */
const REMEMBERED = 20_000;

const comparable = (text: string): string => unmarked(text).normalize('NFC').replace(/\s+/g, ' ');

/** Phones space a number in their own ways. */
const senderOf = (name: string): string =>
  /^\+[\d\s()\p{Pd}]+$/u.test(name) ? name.replace(/\D/g, '') : name.replace(/^~ ?/, '');

/** Keys that are the same in every export of a chat, from any phone, in any language, with or without media. */
export class MessageKeys {
  private readonly turns = new QuickLRU<string, number>({ maxSize: REMEMBERED });

  next({ kind, local, sender, text, gist = text }: Message): string {
    const minute = Math.floor(local / MINUTE);
    // System lines are translated, and an export without media may lack the captions.
    const alike = fingerprint(
      minute,
      kind,
      kind === 'system' ? '' : senderOf(sender),
      kind === 'words' ? comparable(gist) : '',
    );
    const turn = this.turns.get(alike) ?? 0;
    this.turns.set(alike, turn + 1);
    return turn === 0 ? alike : fingerprint(alike, turn);
  }
}
