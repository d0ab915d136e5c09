/** Each size is a number of pixels, not a width, so that a panorama keeps as much detail as any other photo. */
const SIZES = { tiny: 40_000, small: 250_000, medium: 1_200_000, large: 5_000_000 } as const;
export type Size = keyof typeof SIZES;
export const SIZE_NAMES = Object.keys(SIZES) as Size[];

/** WebP's own limit. */
const LONGEST_SIDE = 16_383;

export interface Dimensions {
  width: number;
  height: number;
}

/** The dimensions of an image at one size. It is never enlarged. */
export function fitted({ width, height }: Dimensions, size: Size): Dimensions {
  const scale = Math.min(
    1,
    Math.sqrt(SIZES[size] / (width * height)),
    LONGEST_SIDE / Math.max(width, height),
  );
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}
