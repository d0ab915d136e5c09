// A large file is not copied into the device's storage. A draft or the outbox keeps an empty stand-in, by which its
// upload is found again. It is a File too, so that a file input can hold it, and its type carries the true size.

const LARGEST_STORED = 30 * 2 ** 20;
const STAND_IN = /;stand-in=(\d+)$/;

export const isStandIn = (file) => STAND_IN.test(file.type);
export const sizeOf = (file) => Number(STAND_IN.exec(file.type)?.[1] ?? file.size);
export const isLarge = (file) => sizeOf(file) > LARGEST_STORED;

/** The same for a file, its stand-in, and the file when it is chosen again. */
export const keyOf = (file) => `upload:${sizeOf(file)}:${file.lastModified}:${file.name}`;

/** What to store for a field's value. */
export function storable(value) {
  if (!(value.size > LARGEST_STORED)) return value;
  const { name, type, size, lastModified } = value;
  return new File([], name, { type: `${type};stand-in=${size}`, lastModified });
}
