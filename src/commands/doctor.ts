import type { Config } from '../config/config.ts';
import type { HttpsReport } from '../platform/https/check.ts';
import { checkBackupCopy } from './doctor/backup-copy.ts';
import { checkData } from './doctor/data.ts';
import { checkRedisServers } from './doctor/redis.ts';
import { checkSettings } from './doctor/settings.ts';
import { withNetwork } from './open-network.ts';
import { announce, counted } from './progress.ts';
import { onLan } from './serve/lan.ts';

const MOST_SHOWN = 50;

function certificateLine({ domain, expiresAt }: HttpsReport): string {
  if (!expiresAt) return `There is no certificate for ${domain} yet.`;
  return `The certificate for ${domain} is valid until ${new Date(expiresAt).toISOString().slice(0, 10)}.`;
}

/** Prints what is wrong with the settings, https, ffmpeg, Redis and the data. Any finding makes the exit code 1. */
export async function doctor(settings: Config): Promise<void> {
  const config = settings.lan ? onLan(settings) : settings;
  const { memberCount, setup, data } = await withNetwork(config, async (fakebook) => {
    announce('Checking the settings and Redis');
    const https = await fakebook.admin.health.https();
    if (https) console.log(certificateLine(https));
    const ffmpeg = await fakebook.admin.health.ffmpeg();
    if (ffmpeg.state === 'coming')
      console.log('ffmpeg is not here yet. The first video or voice note fetches it.');
    return {
      setup: [
        ...(config.warnings ?? []),
        ...checkSettings(config),
        ...(https?.problems ?? []),
        ...(ffmpeg.state === 'missing' ? [ffmpeg.problem] : []),
        ...(await fakebook.system.mailer.check()),
        ...(await fakebook.accounts.security.singleSignOn.problems()),
        ...(await checkRedisServers(fakebook.system.store)),
        ...(await fakebook.admin.health.problems()),
        ...(await checkBackupCopy(config, fakebook)),
      ],
      data: await checkData(fakebook),
      memberCount: await fakebook.accounts.count(),
    };
  });

  const findings = [...setup, ...data];
  // The size shows at a glance when DATA_DIR or REDIS_PREFIX names another network than was meant.
  const network = `a network of ${counted(memberCount, 'member')}`;
  if (findings.length === 0) return console.log(`Found nothing wrong in ${network}.`);

  for (const finding of findings.slice(0, MOST_SHOWN)) console.log(`- ${finding}`);
  if (findings.length > MOST_SHOWN) console.log(`- ... and ${findings.length - MOST_SHOWN} more.`);
  const advice = data.length > 0 ? ' `fakebook rebuild` repairs feeds and indexes.' : '';
  console.log(`Found ${counted(findings.length, 'problem')} in ${network}.${advice}`);
  process.exitCode = 1;
}
