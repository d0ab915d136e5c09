import { expect, test } from 'vitest';
import { read } from './reading.ts';

const M = '\u200e';
const android = (rest: string) => `14/03/2024, 21:05 - ${rest}`;
const ios = (rest: string) => `[14/03/2024, 21:05:09] ${rest}`;
const NOTICE = ios(`Family: ${M}Only people in this chat can read it.`);

const words = (text: string, from = 'Ada') => ({ from, text });
const omitted = (text = '') => ({ from: 'Ada', text, omitted: true });
const system = (text: string) => ({ from: '', text, isSystem: true });

async function lastOf(...lines: string[]) {
  const { from, text, isSystem, isEdited, isDeleted, omitted } = (await read(lines)).messages.at(-1);
  return { from, text, isSystem, isEdited, isDeleted, omitted };
}

test.each([
  ['Ada: *bold* and _italic_\n\nmore', words('*bold* and _italic_\n\nmore')],
  ['Ada - work: a - b: c', words('a - b: c', 'Ada - work')],
  ['🦊: hi', words('hi', '🦊')],
  ['~\u202fNick: hi', words('hi', '~ Nick')],
  ['\u202a+44\u00a07700\u00a0900123\u202c: hi', words('hi', '+44 7700 900123')],
  ['Bo "the cook": say "hi"', words('say "hi"', 'Bo "the cook"')],
  ['Ada: hi @\u2068Bo\u2069', words('hi @Bo')],
  ['Ada: ?really', words('?really')],
  ['Ada added Bo', system('Ada added Bo')],
  ['Ada created group "Trip: Rome"', system('Ada created group "Trip: Rome"')],
  ['Ada hat „A“ zu „B: C“ geändert.', system('Ada hat „A“ zu „B: C“ geändert.')],
  ['Ada: <Media omitted>', omitted()],
  ['Ada: <Mídia oculta>\nlook', omitted('look')],
  ['Ada: <Без медиафайлов>', omitted()],
  ['Ada: <Midia haijajumuishwa>', omitted('<Midia haijajumuishwa>')],
  ['Ada: <evil laugh>', words('<evil laugh>')],
  ['Ada: <Médias\u00a0omis>', omitted()],
  ['Ada: null', omitted()],
  ['Ada:', omitted()],
  ['Ada: IMG-20240314-WA0001.jpg (faili limeambatishwa)\nlook', omitted('look')],
  ['Ada: report.pdf (the last one)', words('report.pdf (the last one)')],
  ['Ada: <see: example.org>', words('<see: example.org>')],
  ['Ada: chat.txt (look)', words('chat.txt (look)')],
  ['Ada: soon <This message was edited>', { ...words('soon'), isEdited: true }],
  ['Ada: Ce message a été supprimé', { ...words(''), isDeleted: true }],
  [
    'Ada: POLL:\nPizza?\nOPTION: Yes (2 votes)\nOPTION: No (1 vote)\n',
    words('📊 Pizza?\n- Yes (2 votes)\n- No (1 vote)'),
  ],
  ['Ada: LIST:\neggs\nmilk', words('LIST:\neggs\nmilk')],
])('on Android: %j', async (rest, expected) => {
  expect(await lastOf(android(rest))).toEqual(expected);
});

test.each([
  [ios(`Family: ${M}Ada added Bo`), system('Ada added Bo')],
  [M + ios(`Family: ${M}Bo left`), system('Bo left')],
  [ios('You added Bo'), system('You added Bo')],
  [M + ios(`Ada: ${M}video omitted`), omitted()],
  [M + ios(`Ada: look\nhere ${M}Bild weggelassen`), omitted('look\nhere')],
  [M + ios(`Ada: ${M}picha imeachwa`), omitted()],
  [M + ios(`Ada: Menu.pdf • ${M}2 pages ${M}document omitted`), omitted('Menu.pdf • 2 pages')],
  [ios('Ada: image omitted'), omitted()],
  [ios('Ada: details omitted'), words('details omitted')],
  [ios('Ada: null'), words('null')],
  [ios(`Ada: soon ${M}<Ujumbe umehaririwa>`), { ...words('soon'), isEdited: true }],
  [ios(`Ada: ${M}You deleted this message.`), { ...words(''), isDeleted: true }],
  [
    ios(`Ada: ${M}Location: https://maps.google.com/?q=1.5,2.5`),
    words('Location: https://maps.google.com/?q=1.5,2.5'),
  ],
  [
    ios(`Ada: ${M}ENCUESTA:\n¿Sí?\n${M}OPCIÓN: Sí (1 voto)\n${M}OPCIÓN: No (0 votos)`),
    words('📊 ¿Sí?\n- Sí (1 voto)\n- No (0 votos)'),
  ],
])('on iOS: %j', async (line, expected) => {
  expect(await lastOf(NOTICE, line)).toEqual(expected);
});

test('pasted messages stay in the one that quotes them, however many they are', async () => {
  const pasted = [
    '[3/20/24, 9:05:00 PM] Bo: a',
    '[3/21/24, 9:06:00 PM] Bo: b',
    '[3/22/24, 9:07:00 PM] Bo: c',
    '14.03.24, 10:00 - Bo: d',
  ];
  const { messages } = await read([android('Ada: look'), ...pasted, android('Cy: oh')]);
  expect(messages.map(({ text }) => text)).toEqual([['look', ...pasted].join('\n'), 'oh']);
});

test('messages keep the file’s order, and equal ones stay apart', async () => {
  const { times, keys } = await read([
    android('Ada: ok'),
    '14/03/2024, 21:04 - Bo: late',
    android('Ada: ok'),
  ]);
  expect(times.map((time) => time.slice(14))).toEqual(['05', '04', '05']);
  expect(new Set(keys).size).toBe(3);
});

test('a poll keeps its key while votes come in', async () => {
  const keysWith = async (votes: number) =>
    (await read(android(`Ada: POLL:\nPizza?\nOPTION: Yes (${votes} votes)\nOPTION: No (0 votes)`))).keys;
  expect(await keysWith(2)).toEqual(await keysWith(3));
});

test('only the chosen sender’s messages are mine', async () => {
  const { messages } = await read(['Ada: a', 'Bo: b', 'Ada left'].map(android), { me: 'Ada' });
  expect(messages.map(({ isMine }) => isMine)).toEqual([true, false, false]);
});

test('a message of millions of characters is cut, and the next one is read', async () => {
  const floods = ['<', '(a', ' ', M, '1/', ': ', '\r', '"'].map((piece) =>
    android(`Ada: x${piece.repeat(400_000)}x`),
  );
  const { messages, tally } = await read([...floods, android('Bo: still here')]);
  expect(messages).toHaveLength(floods.length + 1);
  expect(tally.skipped.shortened).toBe(floods.length);
});
