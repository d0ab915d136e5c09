/** Each size is a number of pixels, not a width, so that a panorama keeps as much detail as any other photo. */
const SIZES = { tiny: 40_000, small: 250_000, medium: 1_200_000, large: 5_000_000 } as const;
export type Size = keyof typeof SIZES;
export const SIZE_NAMES = Object.keys(SIZES) as Size[];

/** The large size of a tall picture, such as a screenshot of a whole page, stays as wide as a phone's screen. */
const READABLE_WIDTH = 1440;

/** WebP's own limit. */
const LONGEST_SIDE = 16_383;

export interface Dimensions {
  width: number;
  height: number;
}

/** The dimensions of an image at one size. It is never enlarged. */
export function fitted({ width, height }: Dimensions, size: Size): Dimensions {
  const wanted = Math.max(
    Math.sqrt(SIZES[size] / (width * height)),
    size === 'large' ? READABLE_WIDTH / width : 0,
  );
  const scale = Math.min(1, wanted, LONGEST_SIDE / Math.max(width, height));
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}
