import { expect, test } from 'vitest';
import { keyNames } from '../../../../src/fakebook/operations/backups/key-names.ts';
import { createKeys } from '../../../../src/fakebook/storage/keys.ts';

const everyKey = ({ queuePrefix, rateLimitPrefix, ...keys }) => [
  ...Object.values(keys).map((key) => (typeof key === 'string' ? key : key(12, 'like:3{4}$&'))),
  keys.email('a:uid{x}@example.com'),
  `${queuePrefix}:tasks:7`,
  `${rateLimitPrefix}:login:abc`,
];

test.each([
  ['', false],
  ['a.b+:', false],
  ['', true],
  ['town:', true],
])(
  'every key maps to its canonical name and back, with the prefix "%s" and hash tags %s',
  (prefix, hashTags) => {
    const keys = createKeys(prefix, hashTags);
    const { nameOf, keyOf } = keyNames(keys);
    expect(everyKey(keys).map(nameOf)).toEqual(everyKey(createKeys()));
    expect(everyKey(createKeys()).map(keyOf)).toEqual(everyKey(keys));
  },
);

test('keys that Fakebook would never write have no name', () => {
  const { nameOf } = keyNames(createKeys());
  for (const key of ['other:uid:1', 'uid:ada', 'uid:1:uid:2', 'jobs:mail:1'])
    expect(nameOf(key)).toBeUndefined();
});
