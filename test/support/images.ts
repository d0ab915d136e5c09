import sharp, { type Sharp } from 'sharp';

export interface SampleOptions {
  width?: number;
  height?: number;
  /** Any CSS colour. */
  colour?: string;
}

/** What a sample photo's metadata gives as its camera: search served bytes for it. */
export const SAMPLE_CAMERA = 'Telltale Camera';

/** A picture of one colour, to be saved in any format. */
export function plainImage({ width = 640, height = 480, colour = '#3b82c4' }: SampleOptions = {}): Sharp {
  return sharp({ create: { width, height, channels: 3, background: colour }, limitInputPixels: false });
}

/** A JPEG as a phone makes it, with the camera and the place in its EXIF data. */
export function samplePhoto(options: SampleOptions = {}): Promise<Buffer> {
  return plainImage(options)
    .withExif({
      IFD0: { Make: SAMPLE_CAMERA },
      IFD3: {
        GPSLatitudeRef: 'N',
        GPSLatitude: '51/1 30/1 3230/100',
        GPSLongitudeRef: 'W',
        GPSLongitude: '0/1 7/1 4366/100',
      },
    })
    .jpeg()
    .toBuffer();
}

/** Three frames (red, green, blue) of 100, 250 and 500 ms, played three times. */
export async function sampleAnimation(
  format: 'gif' | 'webp' = 'gif',
  options: SampleOptions = {},
): Promise<Buffer> {
  const frames = await Promise.all(
    ['red', 'lime', 'blue'].map((colour) =>
      plainImage({ ...options, colour })
        .png()
        .toBuffer(),
    ),
  );
  return sharp(frames, { join: { animated: true } })
    .toFormat(format, { delay: [100, 250, 500], loop: 3, effort: 1 })
    .toBuffer();
}

/** A small JPEG whose header claims other dimensions. */
export async function photoClaiming(width: number, height: number): Promise<Buffer> {
  const photo = await samplePhoto();
  const frameHeader = photo.indexOf(Buffer.from([0xff, 0xc0, 0x00, 0x11]));
  photo.writeUInt16BE(height, frameHeader + 5);
  photo.writeUInt16BE(width, frameHeader + 7);
  return photo;
}

export const SAMPLE_SVG = Buffer.from(
  '<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="4"/></svg>',
);
