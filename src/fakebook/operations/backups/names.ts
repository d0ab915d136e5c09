const NIGHTLY = /^nightly-\d{4}-\d\d-\d\dT\d{6}Z\.fakebook$/;

export const stampOf = (time: number): string => new Date(time).toISOString().replace(/:|\.\d+/g, '');

/** These names sort by time. */
export const nightlyName = (time: number): string => `nightly-${stampOf(time)}.fakebook`;

export const isNightly = (name: string): boolean => NIGHTLY.test(name);
