import { setFlagsFromString } from 'node:v8';

/** Left alone, V8 lets a busy heap grow up to fourfold between collections. Twofold is as fast. */
export const keepHeapSmall = (): void => setFlagsFromString('--heap-growing-percent=100');
