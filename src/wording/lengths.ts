export const count = (number: number): string => number.toLocaleString('en');
export const megabytes = (bytes: number): string => `${bytes / 2 ** 20} MB`;

/** Apart from the other refusals, which quote `limits` and so cannot be imported by it. */
export const lengthRefusals = {
  blank: 'Write something first.',
  tooLong: (length: number, limit: number) =>
    `That is ${count(length)} characters, and the limit is ${count(limit)}. Please shorten it.`,
};
