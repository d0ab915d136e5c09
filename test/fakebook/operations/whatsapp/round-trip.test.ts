import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chatText, chatZip, type MadeUpMessage } from '../../../support/whatsapp.ts';
import { read } from './reading.ts';

const LOCALES =
  `af am ar-EG ar-SA az bg bn ca cs da de de-CH el en-AU en-CA en-GB en-IN en-US es es-MX et eu fa fi fil
  fr fr-CA gu he hi hr hu hy id it ja ka kk km kn ko lo lt lv mk ml mn mr ms my nb ne nl pa pl ps pt-BR pt-PT ro ru si
  sk sl sq sr sv sw ta te th tr uk ur uz vi zh zh-HK zh-TW zu ar-u-ca-islamic-umalqura hi-u-nu-deva ff-Adlm`.split(
    /\s+/,
  );

/** What someone who knows their own phone would answer. */
function datesIn(locale: string) {
  const parts = new Intl.DateTimeFormat(locale, { dateStyle: 'short' })
    .formatToParts()
    .map(({ type }) => type);
  return parts.indexOf('day') < parts.indexOf('month') ? 'day-first' : 'month-first';
}

test.each(LOCALES)('every hour of the day is read in %s', async (locale) => {
  const times = Array.from({ length: 24 }, (_, hour) =>
    new Date(Date.UTC(2024, 1, 20 + hour, hour, 7)).toISOString().slice(0, 16),
  );
  const chat = times.map((at) => ({ at, from: 'Ada', text: 'hi' }));
  for (const clock of [{ hour12: false }, { hour12: true }, { hour12: true, dayPeriod: 'short' as const }])
    for (const phone of ['ios', 'android'] as const) {
      const text = chatText(chat, { locale, phone, ...clock });
      expect((await read(text)).times, text.slice(0, 60)).toEqual(times);
    }
});

const word = fc.constantFrom(
  'ok',
  'Grüße',
  '你好',
  'שלום',
  '👩‍👧',
  '*bold*',
  'a: b',
  ' - ',
  '12:30',
  '3/4/24',
  '(so)',
  '<3',
  '"',
  '?',
  '\n',
  '\n\n',
);
const text = fc.array(word, { maxLength: 8 }).map((words) => `x${words.join(' ')}`.trim());
const message = fc.record({
  minutesLater: fc.oneof(fc.constant(0), fc.nat(600), fc.nat(60_000)),
  from: fc.constantFrom('Ada', 'Bo - work', '🦊', '~ Nick', '+44 7700 900123', 'ليلى'),
  kind: fc.constantFrom('words', 'words', 'edited', 'deleted', 'photo', 'system'),
  text,
});
const chats = fc
  .tuple(fc.integer({ min: 2012, max: 2021 }), fc.array(message, { minLength: 1, maxLength: 25 }))
  .map(([year, drawn]) => {
    // The 28th shows which end of a short date is the year.
    let time = Date.UTC(year, 11, 28);
    return drawn.map(({ minutesLater, from, kind, text }, index): MadeUpMessage => {
      if (index > 0) time += minutesLater * 60_000;
      const at = new Date(time).toISOString().slice(0, 16);
      if (kind === 'system') return { at, text: 'Ada added Bo' };
      if (kind === 'deleted') return { at, from, isDeleted: true };
      const file = kind === 'photo' ? { name: `photo ${index}.jpg`, bytes: Buffer.from('x') } : undefined;
      return { at, from, text, file, isEdited: kind === 'edited' || undefined };
    });
  });
const phones = fc.record({
  locale: fc.constantFrom(...LOCALES),
  phone: fc.constantFrom('ios', 'android'),
  hour12: fc.boolean(),
});

const exported = async (chat, options, zone = 'UTC') =>
  read(await chatZip(chat, options), { zone, dates: datesIn(options.locale) });

test('a random chat from a random phone reads back equal', async () => {
  const readsBack = fc.asyncProperty(chats, phones, async (chat, options) => {
    const { messages, times } = await exported(chat, options);
    expect(
      messages.map(({ from, text, attachments, isEdited, isDeleted }, index) => ({
        ...{ at: times[index], from: from || undefined, text: text || undefined, isEdited, isDeleted },
        file: attachments[0]?.name,
      })),
    ).toEqual(chat.map((one) => ({ ...one, file: one.file?.name })));
  });
  await fc.assert(readsBack, { seed: 1, numRuns: 200 });
});

test('keys do not depend on the phone, its language, the zone or the media', async () => {
  const agree = fc.asyncProperty(chats, phones, phones, async (chat, one, other) => {
    const { keys, conversation } = await exported(chat, one);
    expect(new Set(keys).size).toBe(chat.length);
    expect(await exported(chat, { ...other, withMedia: false }, 'Asia/Kolkata')).toMatchObject({
      keys,
      conversation,
    });
  });
  await fc.assert(agree, { seed: 1, numRuns: 60 });
});
