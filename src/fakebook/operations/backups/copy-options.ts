import type { S3Options } from '../../../platform/files/s3-client.ts';

/** Where nightly backups are copied, and how. */
export interface BackupCopyOptions {
  /** A folder's whole path, or a bucket's address with any folder in it. Unset: nothing is copied. */
  to?: string;
  /** Encrypts the copies. */
  passphrase?: string;
  /** The login for a bucket. */
  s3?: Omit<S3Options, 'url'>;
}

export type Destination = BackupCopyOptions & { to: string };

export const isBucket = (location: string): boolean => /^https?:\/\//i.test(location);
