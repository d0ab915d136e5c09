import { z } from 'zod';
import type { S3Options } from '../platform/files/s3-client.ts';
import { SetupError } from '../platform/setup-error.ts';
import { setting } from './setting.ts';
import { baseUrl } from './urls.ts';

export const s3Settings = z.object({
  S3_URL: setting('must be the address of a bucket, such as https://s3.example.org/photos', (text) =>
    baseUrl(text)?.href.replace(/\/+$/, ''),
  ).optional(),
  S3_REGION: z.string().default('us-east-1'),
  S3_ACCESS_KEY_ID: z.string().optional(),
  S3_SECRET_ACCESS_KEY: z.string().optional(),
});

export function s3Of(settings: z.output<typeof s3Settings>): S3Options | undefined {
  const {
    S3_URL: url,
    S3_REGION: region,
    S3_ACCESS_KEY_ID: accessKeyId,
    S3_SECRET_ACCESS_KEY: secretAccessKey,
  } = settings;
  if (!url) return undefined;
  if (!accessKeyId || !secretAccessKey)
    throw new SetupError('S3_URL needs S3_ACCESS_KEY_ID and S3_SECRET_ACCESS_KEY.');
  return { url, region, accessKeyId, secretAccessKey };
}
