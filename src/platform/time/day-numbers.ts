/** 2030-01-31 as 20300131, which is how a notification's topic holds a day. */
export const dayNumber = (day: string): number => Number(day.replaceAll('-', ''));

export const isoDay = (number: number): string => String(number).replace(/(....)(..)(..)/, '$1-$2-$3');
