import request from 'supertest';
import { expect, test } from 'vitest';
import { commandLine } from '../support/command.ts';

const ada = { name: 'Ada', surname: 'Lovelace', email: 'ada@example.com', password: 'a long secret' };

test.each([
  ['a restart', 'SIGTERM', 0],
  ['a kill -9', 'SIGKILL', null],
] as const)('a post and a session survive %s', async (_event, signal, exitCode) => {
  const { serve } = commandLine();
  const before = await serve();
  const signUp = await request(before.url).post('/signup').type('form').send(ada).expect(303);
  const cookies = (signUp.get('Set-Cookie') ?? []).map((cookie) => cookie.split(';')[0]).join('; ');
  await request(before.url)
    .post('/posts')
    .set('Cookie', cookies)
    .type('form')
    .send({ text: 'Still here' })
    .expect(303);
  expect(await before.stop(signal)).toMatchObject({ exitCode, stderr: '' });

  const after = await serve();
  expect((await request(after.url).get('/').set('Cookie', cookies)).text).toContain('Still here');
});

test('a port or a data folder in use gives one line, and the first server carries on', async () => {
  const { serve, run } = commandLine();
  const { url } = await serve();
  const { port } = new URL(url);

  expect(await run(['serve'], { PORT: port, DATA_DIR: 'other' })).toEqual({
    stdout: '',
    stderr: `error: Port ${port} is already in use. Stop what is using it, or set PORT to another.\n`,
    exitCode: 1,
  });
  expect((await run(['serve'])).stderr).toMatch(/^error: Another Fakebook is already serving .*\n$/);
  await request(url).get('/readyz').expect(200);
});

test('a bad setting gives one line', async () => {
  expect(await commandLine().run(['serve'], { PORT: 'eighty' })).toEqual({
    stdout: '',
    stderr: 'error: PORT must be a whole number from 0 to 65535.\n',
    exitCode: 1,
  });
});

test('a Redis that is not there gives one line', async () => {
  const { folder, run } = commandLine();
  const { stderr, exitCode } = await run(['serve'], { REDIS_URL: `${folder}/absent.sock` });
  expect(stderr).toMatch(/^error: Cannot use Redis: .*Check REDIS_URL\.\n$/);
  expect(exitCode).toBe(1);
});
