import { expect, onTestFinished, test, vi } from 'vitest';
import { read, summaryOf } from './reading.ts';

const chatOn = (...dates: string[]) => dates.map((date) => `${date}, 10:00 - Ada: hi`);
const orderOf = async (lines: string[]) => (await summaryOf(lines)).dateOrder;

test.each([
  '[14/03/2024, 21:05:09] ',
  '[14.03.24, 21:05:09] ',
  '\u200e[3/14/24, 9:05:09\u202fPM] ',
  '3/14/24, 9:05 PM - ',
  '14/03/2024 21:05 - ',
  '14/3/2024, 9:05\u00a0p.\u00a0m. - ',
  '2024/3/14 21:05 - ',
  '3/14/24, 9:05:09 PM: ',
  '14. 3. 2024. 21:05:09 ',
  '14-03-2024, 09.05 PM - ',
  '14.3.2024 klo 21.05 - ',
  '14/03/2024 à 21:05 - ',
  '14.03.24 um 21:05 - ',
  '14/03/24 às 21:05 - ',
  '14.03.24, 9:05 nachm. - ',
  '14.03.24, 9:05 abends - ',
  '14/03/2024 9:05 da noite - ',
  '14/3/24, रात 9:05 - ',
  '24. 3. 14. 오후 9:05 - ',
  '2024/3/14 晚上9:05 - ',
  '21:05, 14/03/2024 - ',
  '\u200f١٤\u200f/٣\u200f/٢٠٢٤، ٩:٠٥ م - ',
  '۱۴۰۲/۱۲/۲۴،\u200f ۲۱:۰۵ - ',
  '4/9/1445 هـ, 21:05 - ',
  '14/3/67 21:05 - ',
  '[14/3/2567 BE, 21:05:09] ',
])('“%s” opens a message of 14 March 2024 at 21:05', async (header) => {
  const { times, messages } = await read(`${header}Ada: see you: at 5`, {
    dates: header.includes('1445') ? 'day-first' : undefined,
  });
  expect(times).toEqual(['2024-03-14T21:05']);
  expect(messages[0]).toMatchObject({ from: 'Ada', text: 'see you: at 5' });
});

test.each(['à', 'um', 'às', 'a las', 'alle', 'kl.', 'klo', 'om', 'at', 'в', 'г.,'])(
  '“%s” is no half-day mark',
  async (word) => {
    const { times, tally } = await read(
      ['03:00', '09:00', '12:00'].map((time) => `14/03/2024 ${word} ${time} - Ada: hi`),
    );
    expect(times.map((time) => time.slice(11))).toEqual(['03:00', '09:00', '12:00']);
    expect(tally.notes).toEqual([]);
  },
);

test('half-day marks of no known language are reported', async () => {
  const { tally } = await read(['14/03/2024, 9:00 qqa - Ada: hi', '14/03/2024, 1:00 qqb - Ada: hi']);
  expect(tally.notes).toEqual([expect.stringContaining('24-hour time')]);
});

test('one number over 12 settles the whole file', async () => {
  expect((await read(chatOn('03/04/2024', '03/13/2024'))).times).toEqual([
    '2024-03-04T10:00',
    '2024-03-13T10:00',
  ]);
});

test('the reading that keeps time moving forward wins', async () => {
  expect(await orderOf(chatOn('11/01/2024', '02/02/2024'))).toBe('day-first');
  expect(await orderOf(chatOn('01/11/2024', '02/02/2024'))).toBe('month-first');
});

test('the reading that stays out of the future wins', async () => {
  vi.useFakeTimers({ now: Date.UTC(2024, 4, 1), toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  expect(await orderOf(chatOn('03/11/2024'))).toBe('month-first');
});

test.each([
  ['04/03/2024, 10:00 - Ada: IMG-20240304-WA0001.jpg (file attached)', 'day-first'],
  ['[04/03/2024, 10:00:00] Ada: <attached: 00000012-PHOTO-2024-04-03-10-00-00.jpg>', 'month-first'],
])('the name of an attachment settles %s', async (line, order) => {
  expect(await orderOf([line])).toBe(order);
});

test('a chat that reads both ways is not guessed at', async () => {
  const chat = chatOn('03/03/24', '03/04/24', '03/05/24');
  expect(await summaryOf(chat)).toMatchObject({
    dateOrder: undefined,
    example: { dayFirst: '2024-04-03', monthFirst: '2024-03-04' },
  });
  await expect(read(chat)).rejects.toMatchObject({ code: 'import-no-date-order' });
  expect((await read(chat, { dates: 'month-first' })).times[2]).toBe('2024-03-05T10:00');
});

test('nobody is asked when both readings agree', async () => {
  expect((await read(chatOn('03/03/2024', '04/04/2024'))).times).toHaveLength(2);
});

test('an answer that the file rules out is reported', async () => {
  const { times, tally } = await read(chatOn('14/03/2024'), { dates: 'month-first' });
  expect(times).toEqual(['2024-03-14T10:00']);
  expect(tally.notes).toEqual([expect.stringContaining('only one order')]);
});

test('a short year may come first', async () => {
  expect(await orderOf(chatOn('24/3/14', '24/3/15', '24/3/16'))).toBe('year-first');
  expect(await orderOf(chatOn('14/3/24', '15/3/24', '16/3/24'))).toBe('day-first');
});

test('a message from a wrong clock keeps its place', async () => {
  const { times, tally } = await read(chatOn('14/03/2024', '01/01/1970', '14/03/2099', '15/03/2024'));
  expect(times.map((time) => time.slice(0, 10))).toEqual([
    '2024-03-14',
    '2024-03-14',
    '2024-03-14',
    '2024-03-15',
  ]);
  expect(tally.notes).toHaveLength(1);
});

const inBerlin = async (date: string, ...clock: string[]) =>
  (
    await read(
      clock.map((time) => `${date}, ${time} - Ada: hi`),
      { zone: 'Europe/Berlin' },
    )
  ).times.map((time) => time.slice(11));

test('the hour that comes twice is told apart by the order of its messages', async () => {
  expect(await inBerlin('27.10.24', '01:50', '02:40', '02:39', '02:10', '02:50', '03:05')).toEqual([
    '23:50',
    '00:40',
    '00:39',
    '01:10',
    '01:50',
    '02:05',
  ]);
});

test('a time in the hour that is skipped is kept', async () => {
  expect(await inBerlin('31.03.24', '01:50', '02:30', '03:40')).toEqual(['00:50', '01:30', '01:40']);
});

test('a zone that does not exist is refused', async () => {
  await expect(read(chatOn('14/03/2024'), { zone: 'Mars/Base' })).rejects.toThrow('Mars/Base');
});
