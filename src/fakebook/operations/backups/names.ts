const NIGHTLY = /^nightly-(\d{4}-\d\d-\d\dT\d\d)(\d\d)(\d\d)Z\.fakebook$/;

export const stampOf = (time: number): string => new Date(time).toISOString().replace(/:|\.\d+/g, '');

/** These names sort by time. */
export const nightlyName = (time: number): string => `nightly-${stampOf(time)}.fakebook`;

export const isNightly = (name: string): boolean => NIGHTLY.test(name);

export const timeOf = (name: string): number => Date.parse(name.replace(NIGHTLY, '$1:$2:$3Z'));
