import { resolve, sep } from 'node:path';
import { z } from 'zod';
import { type BackupCopyOptions, isBucket } from '../fakebook/operations/backups/copy-options.ts';
import { SetupError } from '../platform/setup-error.ts';
import { expandHome } from './paths.ts';
import type { s3Settings } from './s3-settings.ts';
import { setting } from './setting.ts';
import { baseUrl } from './urls.ts';

/** As `s3://bucket`, `me@host:backups` or `$DISK/backups`, each of which would become a folder on this machine. */
const NO_FOLDER = /^[\w@.+-]{2,}:|^\$(?!\{?HOME\b)/;

function readLocation(text: string): string | undefined {
  if (isBucket(text)) return baseUrl(text)?.href.replace(/\/+$/, '');
  return NO_FOLDER.test(text) ? undefined : text;
}

export const backupSettings = z.object({
  BACKUP_TO: setting(
    'must be a folder, or the address of a bucket, such as https://s3.example.org/backups',
    readLocation,
  ).optional(),
  BACKUP_PASSPHRASE: z.string().optional(),
  BACKUP_S3_REGION: z.string().optional(),
  BACKUP_S3_ACCESS_KEY_ID: z.string().optional(),
  BACKUP_S3_SECRET_ACCESS_KEY: z.string().optional(),
});

type Settings = z.output<typeof backupSettings> & z.output<typeof s3Settings> & { DATA_DIR: string };

function loginOf(settings: Settings): BackupCopyOptions['s3'] {
  const own = [settings.BACKUP_S3_ACCESS_KEY_ID, settings.BACKUP_S3_SECRET_ACCESS_KEY];
  if (own.filter(Boolean).length === 1)
    throw new SetupError('Set both BACKUP_S3_ACCESS_KEY_ID and BACKUP_S3_SECRET_ACCESS_KEY, or neither.');
  const [accessKeyId, secretAccessKey] = own[0]
    ? own
    : [settings.S3_ACCESS_KEY_ID, settings.S3_SECRET_ACCESS_KEY];
  const region = settings.BACKUP_S3_REGION ?? settings.S3_REGION;
  return accessKeyId && secretAccessKey ? { region, accessKeyId, secretAccessKey } : undefined;
}

/** A relative path starts at `folder`. The passphrase and the key count without `BACKUP_TO`, for `restore FILE`. */
export function backupCopyOf(settings: Settings, folder: string): BackupCopyOptions | undefined {
  const { BACKUP_TO: to, BACKUP_PASSPHRASE: passphrase } = settings;
  const s3 = loginOf(settings);
  if (!to) return passphrase || s3 ? { passphrase, s3 } : undefined;
  if (isBucket(to)) {
    if (!s3) throw new SetupError('BACKUP_TO needs S3_ACCESS_KEY_ID and S3_SECRET_ACCESS_KEY.');
    return { to, passphrase, s3 };
  }
  const wholePath = (path: string) => resolve(folder, expandHome(path, folder));
  if ((wholePath(to) + sep).startsWith(wholePath(settings.DATA_DIR) + sep))
    throw new SetupError('BACKUP_TO must be outside DATA_DIR, and is best on another disk.');
  return { to: wholePath(to), passphrase, s3 };
}
