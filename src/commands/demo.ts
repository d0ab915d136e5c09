import type { Config } from '../config/config.ts';
import { DEMO_LOGIN } from './demo/story.ts';
import { serve } from './serve.ts';

/** Serves the sample network. Unless `inPlace`, it has a folder and a Redis of its own, away from real data. */
export async function demo(config: Config, { inPlace }: { inPlace: boolean }): Promise<void> {
  const apart = {
    dataDir: `${config.dataDir}-demo`,
    redisUrl: undefined,
    redisSentinels: undefined,
    redisCluster: undefined,
    redisWait: undefined,
    s3: undefined,
    redisPrefix: '',
    smtpUrl: undefined,
  };
  // Its password is no secret, so it never goes where the real network does.
  const unpublished = {
    https: undefined,
    lan: false,
    publicUrl: config.https ? undefined : config.publicUrl,
    guardFirstAccount: false,
    backupCopy: undefined,
  };
  await serve(
    { ...config, ...(inPlace ? {} : apart), ...unpublished, siteName: config.siteName ?? 'Willow Lane' },
    {
      async prepare(fakebook) {
        if ((await fakebook.accounts.count()) === 0) {
          console.log('Drawing the sample network...');
          await (await import('./demo/fill.ts')).fillDemo(fakebook);
        }
        if (!(await fakebook.accounts.idByEmail(DEMO_LOGIN.email))) return;
        console.log(`Log in as ${DEMO_LOGIN.email} with the password ${DEMO_LOGIN.password}`);
      },
    },
  );
}
