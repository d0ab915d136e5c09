export type MediaFault =
  /** It holds neither video nor sound, in any format that is taken. */
  | 'notMedia'
  | 'damaged'
  /** This ffmpeg lacks the decoder or filter that it needs. */
  | 'unsupported'
  | 'tooLong'
  | 'tooManyPixels'
  /** It ran into the limit on time or on memory. */
  | 'tooDemanding'
  | 'noFfmpeg';

/** Trying again will not help until the file or the machine is another. */
export class UnusableMedia extends Error {
  override name = 'UnusableMedia';

  constructor(readonly fault: MediaFault) {
    super(`Unusable media: ${fault}`);
  }
}
