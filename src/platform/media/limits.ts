import { DAY, MINUTE } from '../time/units.ts';

/** Two hours, and the moment that a camera takes to stop. */
export const MAX_SECONDS = 2 * 60 * 60 + 1;

/** 8K, in its widest form. */
export const MAX_PIXELS = 8192 * 4320;

/** The playable copy fits in this frame, lying or standing. */
export const FRAME = { long: 1920, short: 1080 };

export const MAX_FRAME_RATE = 60;

/** In megabytes: room for the encoder, and for the frames that a decoder holds. */
export const memoryFor = (pixels = 0): number => 1500 + pixels / 10_000;

/** In milliseconds: enough for a small, busy server. A second of 1080p may take a minute. */
export function timeFor(seconds: number, pixels: number): number {
  const effort = Math.max(0.1, pixels / (FRAME.long * FRAME.short));
  return Math.min(DAY, (10 + seconds * effort) * MINUTE);
}
