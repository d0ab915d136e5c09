import { createHash } from 'node:crypto';

export const fingerprint = (...facts: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(facts)).digest('hex').slice(0, 24);

/** Archives give no ids. Things that are alike in every detail are told apart by their order. */
export class Fingerprints {
  private readonly turns = new Map<string, number>();

  next(...facts: unknown[]): string {
    const alike = fingerprint(...facts);
    const turn = this.turns.get(alike) ?? 0;
    this.turns.set(alike, turn + 1);
    return turn === 0 ? alike : fingerprint(alike, turn);
  }
}
