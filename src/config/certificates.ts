import { readFileSync } from 'node:fs';
import { expandHome } from './paths.ts';
import { setting } from './setting.ts';

function readCertificates(path: string): string | undefined {
  try {
    const pem = readFileSync(expandHome(path), 'utf8');
    return pem.includes('BEGIN CERTIFICATE') ? pem : undefined;
  } catch {
    return undefined;
  }
}

/** Typed as a path; its value is the file's text. */
export const certificatesSetting = setting(
  'must be the path of a PEM file of certificates',
  readCertificates,
);
