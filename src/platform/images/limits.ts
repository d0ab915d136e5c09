/** The most pixels in a photo, or in one frame of an animation. */
export const MAX_PIXELS = 210_000_000;

/** The most pixels in a format that is held whole in memory while it is decoded, such as HEIC. */
export const MAX_UNSTREAMED_PIXELS = 110_000_000;

/** The most pixels that are read from all the frames of an animation. */
export const MAX_ANIMATION_PIXELS = 1_000_000_000;

/** An animation with more pixels than this in all its frames is scaled down to it. No frame is dropped. */
export const KEPT_ANIMATION_PIXELS = 40_000_000;
