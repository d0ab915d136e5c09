export type ImageFault = 'notImage' | 'svg' | 'tooManyPixels' | 'damaged' | 'tooDemanding';

export class UnusableImage extends Error {
  override name = 'UnusableImage';

  constructor(readonly fault: ImageFault) {
    super(`Unusable image: ${fault}`);
  }
}
