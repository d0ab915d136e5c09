import { createHash, randomBytes } from 'node:crypto';

export const newToken = (): string => randomBytes(32).toString('base64url');

/** What Redis holds in place of a random secret, so that a copy of the database opens nothing. */
export const digestOf = (secret: string): string => createHash('sha256').update(secret).digest('hex');

export const isDigest = (text: string): boolean => /^[\da-f]{64}$/.test(text);
