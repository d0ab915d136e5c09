import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { loadConfig } from '../../src/config/config.ts';
import { packagePath } from '../../src/platform/package.ts';

let folder: string;
let home: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'fakebook-config-'));
  home = join(folder, 'ada');
  vi.stubEnv('HOME', home);
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

function load(dotEnv: string, env = {}) {
  writeFileSync(join(folder, '.env'), dotEnv);
  return loadConfig(env, folder);
}

describe('names', () => {
  test.each([
    ['signup', 'SIGNUP'],
    ['SIGN_UP', 'SIGNUP'],
    ['SINGUP', 'SIGNUP'],
    ['FAKEBOOK_SIGNUP', 'SIGNUP'],
    ['port', 'PORT'],
    ['DATADIR', 'DATA_DIR'],
    ['REDIS_URI', 'REDIS_URL'],
    ['STMP_URL', 'SMTP_URL'],
    ['EMAIL_FROM', 'MAIL_FROM'],
    ['TRUSTED_PROXY', 'TRUST_PROXY'],
    ['REDIS_SENTINEL', 'REDIS_SENTINELS'],
  ])('%s is taken for %s, in .env and in the environment', (typed, meant) => {
    expect(load(`${typed}=hunter`).warnings).toEqual([
      `${typed} in .env is not a setting, and is ignored. Did you mean ${meant}?`,
    ]);
    expect(load('', { [typed]: 'hunter' }).warnings).toEqual([expect.stringContaining(`mean ${meant}?`)]);
  });

  test.each([
    ['PROT=80', 'mean PORT?'],
    ['REGISTRATION=closed', 'mean SIGNUP?'],
    ['SMTP_HOST=mail.example.org', 'mean SMTP_URL?'],
    ['BASE_URL=https://example.org', 'mean PUBLIC_URL?'],
    ['SIGN UP=invite', 'SIGNUP=value'],
    ['SIGNUP invite', 'SIGNUP=value'],
    ['set SIGNUP=invite', 'SIGNUP=value'],
    ['SITE_NAME=Class #4', 'SITE_NAME in .env is cut short'],
    ['REDIS_SENTINEL_PASSWORD=hun#ter', 'cut short'],
    ['REDIS_SENTINEL_PASSWORD=#hunter', 'cut short'],
  ])('the line %s is warned of', (line, warning) => {
    expect(load(line).warnings).toEqual([expect.stringContaining(warning)]);
  });

  test('ordinary variables and comments raise no alarm', () => {
    const names =
      `PATH HOME HOSTNAME HOSTTYPE LOGNAME MAIL TZ NODE_ENV XDG_DATA_DIRS DATABASE_URL DB_URL SFTP_URL
      SIGNAL FILE_NAME PUBLIC_IP REDIS_PORT REDIS_VERSION AWS_REGION AWS_ACCESS_KEY_ID HTTPS_PROXY NO_PROXY
      COMPOSE_PROJECT_NAME FAKEBOOK_COMMAND FAKEBOOK_BIND REDIS_NETWORK npm_config_loglevel`.split(/\s+/);
    const env = Object.fromEntries([...names, 'JOB', 'HOSTS', 'URL', 'SMTP_HOST'].map((name) => [name, 'x']));
    const comments = ['# SIGN UP=x', 'SITE_NAME="A #1"# ours', 'DATA_DIR=d # by me@home', 'PORT=80#http'];
    const file = [...names.map((name) => `${name}=x`), ...comments].join('\n');
    expect(load(file, { ...env, FAKEBOOK_PORT: 'tcp://10.0.0.1:80' }).warnings).toBeUndefined();
  });

  test('every name in .env.example is a setting', () => {
    const names = readFileSync(packagePath('.env.example'), 'utf8').match(/(?<=^# )[A-Z\d_]+(?==)/gm);
    const ours = names.filter((name) => !/^FAKEBOOK_|^REDIS_NETWORK/.test(name));
    const { warnings } = load(ours.map((name) => `${name.toLowerCase()}=x`).join('\n'));
    expect(warnings.map((warning) => /(\w+)\?$/.exec(warning)[1])).toEqual(ours);
  });

  test('a refusal names the misspelling that caused it', () => {
    const file = 'S3_URL=https://s3.example.org/a\nS3_ACCES_KEY_ID=a\nS3_SECRET_ACCESS_KEY=b';
    expect(() => load(file)).toThrow(/^S3_URL needs.*S3_ACCES_KEY_ID in .env/);
  });
});

describe('the home folder', () => {
  // biome-ignore lint/suspicious/noTemplateCurlyInString: a shell's variable
  test.each(['~', '~ada', '$HOME', '${HOME}'])('may be written %s', (start) => {
    mkdirSync(home);
    writeFileSync(join(home, 'ca.pem'), 'BEGIN CERTIFICATE');
    const file = `DATA_DIR=${start}/data\nREDIS_CA_FILE=${start}/ca.pem\nREDIS_URL=unix://${start}/r.sock`;
    expect(load(file)).toMatchObject({
      dataDir: join(home, 'data'),
      redisCa: 'BEGIN CERTIFICATE',
      redisUrl: join(home, 'r.sock'),
      warnings: undefined,
    });
  });

  test('a network that is already in a folder named ~ stays there, with a warning', () => {
    const dataDir = join(folder, '~', 'data');
    mkdirSync(dataDir, { recursive: true });
    mkdirSync(join(home, 'data'), { recursive: true });
    expect(load('DATA_DIR=~/data')).toMatchObject({ dataDir, warnings: [expect.stringContaining(dataDir)] });
  });

  test('another user’s is refused, and a ~ elsewhere is an ordinary sign', () => {
    expect(() => load('DATA_DIR=~ben/data')).toThrow('write the whole path');
    expect(load('DATA_DIR=old~/data').dataDir).toBe(join(folder, 'old~/data'));
  });
});

describe('URLs', () => {
  test.each([
    ['SMTP_URL=smtp://me:p@ss#1@host', '%23'],
    ['SMTP_URL=smtp://me:123/hunter@host', '%2F'],
    ['SMTP_URL=smtp://me:p@ss?hunter=1@host', '%3F'],
    ['REDIS_URL=redis://:p@ss#hunter@host', '%23'],
    ['REDIS_URL=redis://:hunter%ab@host', '%25'],
    ['S3_URL=https://key:hunter/2@s3.example.org/a', 'user name or password'],
    ['S3_URL=https://s3.example.org/a?region=b', 'a ? or a #'],
    ['PUBLIC_URL=https://me:hunter@example.org', 'user name or password'],
    ['PUBLIC_URL=family.example.org', 'must start with https://'],
    ['PUBLIC_URL=localhost:3000', 'must start with https://'],
    ['S3_URL=s3://photos', 'must start with https://'],
    ['SMTP_URL=mail.example.org:587', 'must start with smtp://'],
    ['REDIS_URL=localhost:6379', 'must start with redis://'],
    ['REDIS_URL=run/redis.sock', 'whole path'],
    ['PUSH_HOSTS=http://push.example.org', 'host names'],
    ['PUSH_HOSTS=*.org', 'host names'],
  ])('%s is refused for its true cause, bare or quoted', (line, cause) => {
    for (const file of [line, line.replace(/=(.*)/, '="$1"')]) {
      expect(() => load(file)).toThrow(cause);
      expect(() => load(file)).not.toThrow('hunter');
    }
  });

  test('whatever the password, a URL is refused or leads to its host with that password', () => {
    const passwords = fc.string({ unit: fc.constantFrom(...'s1@@#/?:%=&[ \\é'), minLength: 1, maxLength: 6 });
    const kinds = fc.constantFrom(['SMTP_URL', 'smtp', 'smtpUrl'], ['REDIS_URL', 'redis', 'redisUrl']);
    const property = fc.property(passwords, kinds, (password, [name, scheme, field]) => {
      const read = (typed: string) => new URL(load(`${name}=${scheme}://me:${typed}@host`)[field]);
      const loginOf = (url: URL) => [url.host, decodeURIComponent(url.password)];
      expect(loginOf(read(encodeURIComponent(password)))).toEqual(['host', password]);
      // An escape is read as one, and so is a comment of several words.
      fc.pre(!/%11| #.* /.test(password));
      let url: URL;
      try {
        url = read(password);
      } catch (error) {
        return void expect(error.message).toContain('escaped');
      }
      expect(loginOf(url)).toEqual(['host', password]);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test('a cut line does not matter when the environment overrides it', () => {
    const SMTP_URL = 'smtp://me:a@host?requireTLS=true';
    expect(load('SMTP_URL=smtp://me:p@ss#1@host', { SMTP_URL }).smtpUrl).toBe(SMTP_URL);
  });

  test('PUSH_HOSTS are https origins', () => {
    expect(load('PUSH_HOSTS=Push.example.org, https://b.example.org:8443/,*.c.example').pushOrigins).toEqual([
      'https://push.example.org',
      'https://b.example.org:8443',
      'https://*.c.example',
    ]);
  });
});

test.each([
  ['demo --in-place', 'demo:'],
  ['serve ', 'serve:'],
  ['serve', 'serve:'],
])('the compose file’s command %j keeps its data under %s', (command, prefix) => {
  const [, template] = /REDIS_PREFIX: "(.*)"/.exec(
    readFileSync(packagePath('docker-compose.modes.yml'), 'utf8'),
  );
  const REDIS_PREFIX = template.replace(/\$\{FAKEBOOK_COMMAND.*?\}/, command);
  expect(load('', { REDIS_PREFIX }).redisPrefix).toBe(prefix);
});
