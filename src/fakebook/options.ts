import type { FileStore } from '../platform/files/file-store.ts';
import type { HttpsOptions } from '../platform/https/options.ts';
import type { Log } from '../platform/log.ts';
import type { Topology } from '../platform/redis/topology.ts';
import type { BackupCopyOptions } from './operations/backups/copy-options.ts';
import type { OidcOptions } from './people/accounts/identities.ts';
import type { SignupMode } from './storage/network-settings.ts';

export interface FakebookOptions extends Topology {
  /** Goes before every key, so that several networks can share one Redis. */
  prefix?: string;
  /** Where files are kept. Default: `./data`. */
  dataDir?: string;
  /** Keeps photos somewhere other than `dataDir`. */
  files?: FileStore;
  /** Whether photos, videos and recordings are also kept as they were sent. Default: true. */
  keepOriginals?: boolean;
  signup?: SignupMode;
  /** The first account needs the link that the terminal prints, and sign-up defaults to invitations. */
  guardFirstAccount?: boolean;
  /** An OpenID Connect provider that members can log in through. */
  oidc?: OidcOptions;
  siteName?: string;
  /** The origin that links in mail lead to. */
  publicUrl?: string;
  /** How Caddy serves this network, for the health page to check. */
  https?: HttpsOptions;
  /** Unset: no mail is sent. */
  smtpUrl?: string;
  mailFrom?: string;
  /** How long a member who deleted their account can still come back. Default: 14. */
  deletionGraceDays?: number;
  /** bcrypt's work factor. */
  passwordCost?: number;
  /** How many nightly backups to keep. Default: 0, which makes none. */
  nightlyBackups?: number;
  /** Where nightly backups are copied. */
  backupCopy?: BackupCopyOptions;
  /** Origins that count as push services, beside the known ones: `https://*.push.example.org`. */
  pushOrigins?: string[];
  log?: Log;
}
