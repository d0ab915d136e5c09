import { expect, test } from 'vitest';
import { parseEdgeList } from '../../src/commands/seed/edge-list.ts';

const read = (content: string | Buffer) => [...parseEdgeList(Buffer.from(content), 'graph.txt')];

test.each([
  ['spaces', '0 1\n1 20\n'],
  ['a byte order mark and CRLF', '\uFEFF0 1\r\n1 20\r\n'],
  ['UTF-16', Buffer.from('\uFEFF0\t1\r\n1\t20', 'utf16le')],
  ['big-endian UTF-16 with no mark', Buffer.from('0 1\n1 20', 'utf16le').swap16()],
  ['quotes, commas and column names', '"source","target"\n"0","1"\n"1","20"\n'],
  ['a title, semicolons and empty rows', 'Class of 2024;\n\nnode1;node2\n0;1\n;\n1;20\n'],
  ['comments', '# Nodes: 3 Edges: 2\n0 1 # twins\n% more\n1 20\n'],
  ['leading zeros and decimals', '00 01\n1.0 20.0\n'],
  ['repeats, loops and another order', '20 1\n1 1\n1 0\n0 1\n'],
])('reads an edge list with %s', (_form, content) => {
  expect(read(content)).toEqual([
    [0, [1]],
    [1, [0, 20]],
    [20, [1]],
  ]);
});

test.each([
  '7',
  '1 2 3',
  'ada 2',
  'about 1,2',
  '-1 2',
  '1 2.5',
  '1;1.000',
  '#N/A,2',
  '1 99999999999999999999',
])('names the line that holds "%s", even before the first edge', (line) => {
  expect(() => read(`from to\n${line}\n0 1`)).toThrow(
    `graph.txt, line 2: expected two whole numbers, found "${line}".`,
  );
});

test('words after the first edge are a mistake, not a heading', () => {
  expect(() => read('0 1\nada ben\n')).toThrow('line 2');
});

test('a file with no edges is refused', () => {
  expect(() => read('source,target\n')).toThrow('graph.txt holds no edges');
});
