export type ImageFault = 'notImage' | 'svg' | 'tooManyPixels' | 'damaged' | 'tooDemanding';

/** The fault lies in the image, so trying again will not help. */
export class UnusableImage extends Error {
  override name = 'UnusableImage';

  constructor(readonly fault: ImageFault) {
    super(`Unusable image: ${fault}`);
  }
}
