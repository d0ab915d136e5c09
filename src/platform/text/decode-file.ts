/** The text of a file as any editor or shell saved it: UTF-8 or UTF-16, with or without a byte order mark. */
export function decodeFile(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** Judged by a file's first two bytes. */
export function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // With no mark, UTF-16 shows in the zero half of a first ASCII character.
  if (second === 0) return 'utf-16le';
  if (first === 0) return 'utf-16be';
  return 'utf-8';
}
