/** Most file systems allow 255, and a number may be added. */
const MOST_STEM_BYTES = 200;

/** What Windows forbids, and what could turn the end of a name around. Each run becomes one space. */
const FORBIDDEN = /[\\/:*?"<>|\p{Cc}\p{Bidi_Control} ]+/gu;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** With its dot, or empty. */
export const extensionOf = (name: string): string => /(?<=.)\.[a-z\d]{1,10}$/i.exec(name)?.[0] ?? '';

/** Any words as the part of a file's name before its extension, fit for every system. */
export function safeStem(words: string, fallback: string): string {
  const { read } = new TextEncoder().encodeInto(words, new Uint8Array(MOST_STEM_BYTES));
  const stem = words
    .slice(0, read)
    .replace(FORBIDDEN, ' ')
    .replace(/^[\s.]+|[\s.]+$/g, '');
  return WINDOWS_DEVICE.test(stem) ? `_${stem}` : stem || fallback;
}

/** Gives out safe names for one folder, numbering those that differ from an earlier one by case at most. */
export function uniqueNames(reserved: string[] = []): (name: string) => string {
  const taken = new Set(reserved);
  const nextNumbers = new Map<string, number>();
  const keyOf = (name: string) => name.normalize().toLowerCase();
  return (name) => {
    const extension = extensionOf(name);
    const stem = safeStem(name.slice(0, name.length - extension.length), 'file');
    let unique = stem + extension;
    let number = nextNumbers.get(keyOf(unique)) ?? 2;
    while (taken.has(keyOf(unique))) unique = `${stem} (${number++})${extension}`;
    nextNumbers.set(keyOf(stem + extension), number);
    taken.add(keyOf(unique));
    return unique;
  };
}
