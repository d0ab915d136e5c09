import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TooOften } from '../../src/fakebook/model/errors.ts';
import { Forbidden, Refusal } from '../../src/index.ts';
import { packagePath } from '../../src/platform/package.ts';
import { openNetwork, PASSWORD } from '../support/fakebook.ts';

async function refusalOf(attempt: Promise<unknown>) {
  const error = await attempt.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Refusal);
  const { name, code, values, field, message } = error;
  return { name, code, values, field, message };
}

test('a refusal names its cause by a code, and says it in English', async () => {
  const { fakebook } = await openNetwork();
  const ada = { name: 'Ada', email: 'ada@example.com', password: PASSWORD };
  await fakebook.accounts.signUp(ada);
  expect(await refusalOf(fakebook.accounts.signUp(ada))).toEqual({
    name: 'Refusal',
    code: 'email-taken',
    values: {},
    field: 'email',
    message: 'There is already an account with this e-mail address. Log in instead.',
  });
});

test('a refusal over a limit carries the numbers that its sentence quotes', async () => {
  const { fakebook, member } = await openNetwork();
  expect(await refusalOf(fakebook.posts.publish(await member('Ada'), { text: 'a'.repeat(65_001) }))).toEqual({
    name: 'Refusal',
    code: 'too-long',
    values: { length: 65_001, limit: 65_000 },
    field: 'text',
    message: 'That is 65,001 characters, and the limit is 65,000. Please shorten it.',
  });
});

test('what is forbidden has a code too', async () => {
  const { fakebook, friends } = await openNetwork();
  const [ada, ben] = await friends('Ada', 'Ben');
  const post = await fakebook.posts.publish(ada, { text: 'Mine' });
  expect(await refusalOf(fakebook.posts.delete(ben, post.id))).toMatchObject({
    name: 'Forbidden',
    code: 'not-yours',
    message: 'Only its author can change this.',
  });
});

test('a program can still make a refusal from a sentence of its own', () => {
  const plain = { code: 'other', values: {}, message: 'Not today.' };
  expect(new Refusal('Not today.', 'date')).toMatchObject({ ...plain, field: 'date' });
  expect(new Forbidden('Not today.', 'date')).toMatchObject({ ...plain, field: 'date' });
  expect(new TooOften('Not today.', 60)).toMatchObject({ ...plain, retryAfterSeconds: 60 });
});

/** The statements that make a refusal and name no code. */
const withoutCode = (source: string) =>
  (source.match(/new (Refusal|Forbidden|TooOften)\([^;]*/g) ?? []).filter(
    (statement) => !/\{\s*code\b/.test(statement),
  );

test('Fakebook itself makes no refusal from a bare sentence', () => {
  expect(withoutCode("throw new Forbidden(\n'No.'); throw new Refusal({ code: 'outage' });")).toHaveLength(1);
  const found = readdirSync(packagePath('src'), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) => withoutCode(readFileSync(packagePath(`src/${name}`), 'utf8')));
  // This one function is declared to return a code.
  expect(found).toEqual(['new Refusal(whyEmpty(reading))']);
});
