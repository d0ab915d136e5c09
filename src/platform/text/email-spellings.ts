import { domainToASCII, domainToUnicode } from 'node:url';
import { foldEmail } from './fold.ts';

/** Each international label doubles the spellings. Past this many, mixtures of the two kinds are left out. */
const MOST_LABELS_MIXED = 4;

/** Well past any real address, even in punycode. Converting a longer one would only keep the process busy. */
const LONGEST_ADDRESS = 2000;

/** One part of a domain in its own letters and in punycode, or as it is if it has only one spelling. */
function spellingsOfLabel(label: string): string[] {
  const isInternational = /^[\p{L}\p{M}\p{N}-]+$/u.test(label) && /^xn--|\P{ASCII}/u.test(label);
  const ascii = isInternational ? domainToASCII(label) : '';
  const unicode = domainToUnicode(ascii);
  return ascii && domainToASCII(unicode) === ascii ? [...new Set([unicode, ascii])] : [label];
}

/**
 * The folded addresses that reach one mailbox, such as jo@bücher.example and jo@xn--bcher-kva.example. The list is
 * the same whichever of them is given, and starts with the one that people can read.
 */
export function spellingsOf(typed: string): [string, ...string[]] {
  const email = foldEmail(typed);
  if (email.length > LONGEST_ADDRESS) return [email];
  const domainAt = email.lastIndexOf('@') + 1;
  const labels = email.slice(domainAt).split('.').map(spellingsOfLabel);
  const domains =
    labels.filter((label) => label.length > 1).length > MOST_LABELS_MIXED
      ? [0, -1].map((end) => labels.map((label) => label.at(end)).join('.'))
      : labels.reduce((starts, label) => starts.flatMap((start) => label.map((next) => `${start}.${next}`)));
  const [readable = email, ...others] = domains.map((domain) => email.slice(0, domainAt) + domain);
  return [readable, ...others];
}
