import { expect, test } from 'vitest';
import { FORMAT } from '../../../src/fakebook/storage/format.ts';
import { openNetwork } from '../../support/fakebook.ts';

test('data in a newer format is refused, and left as it is', async () => {
  const { prefix, redis, keys } = await openNetwork();
  await redis.set(keys.format, FORMAT + 1);
  await expect(openNetwork({ prefix })).rejects.toThrow('Upgrade Fakebook');
  expect(await redis.get(keys.format)).toBe(String(FORMAT + 1));
});

test('members with no format stamp are refused as another program’s data', async () => {
  const { prefix, redis, keys, member } = await openNetwork();
  await member('Ada');
  await redis.del(keys.format);
  await expect(openNetwork({ prefix })).rejects.toThrow('fakebook import classic REDIS_URL');
});

test('networks with different prefixes share nothing', async () => {
  const [one, other] = [await openNetwork(), await openNetwork()];
  const ada = await one.member('Ada');
  expect(await other.fakebook.accounts.own(ada)).toBeUndefined();
  expect(await other.fakebook.accounts.count()).toBe(0);
});
