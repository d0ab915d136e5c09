export const count = (number: number): string => number.toLocaleString('en');
export const megabytes = (bytes: number): string => `${bytes / 2 ** 20} MB`;
