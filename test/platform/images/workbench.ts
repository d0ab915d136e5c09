import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';
import { afterAll, expect } from 'vitest';
import { ImageConverter } from '../../../src/platform/images/converter.ts';
import type { Size } from '../../../src/platform/images/sizes.ts';

export type Colour = readonly [red: number, green: number, blue: number];

/** A converter and a scratch folder for one test file. Saved files have no extension to go by. */
export async function workbench() {
  const root = await mkdtemp(join(tmpdir(), 'fakebook-images-'));
  const converter = new ImageConverter();
  let paths = 0;
  afterAll(async () => {
    await converter.close();
    await rm(root, { recursive: true });
  });

  const newPath = (name = '') => join(root, `${paths++}${name}`);
  async function save(bytes: Buffer | string, name?: string) {
    const file = newPath(name);
    await writeFile(file, bytes);
    return file;
  }
  async function convert(bytes: Buffer | string, name?: string) {
    const folder = newPath();
    const dimensions = await converter.convert(await save(bytes, name), folder);
    const read = (size: Size) => readFile(join(folder, `${size}.webp`));
    return { dimensions, read, large: await read('large') };
  }
  return { converter, newPath, save, convert };
}

export function fixture(name: string): Promise<Buffer> {
  return readFile(new URL(`fixtures/${name}`, import.meta.url));
}

/** Allows for lossy compression. */
export async function expectColour(
  image: Buffer,
  colour: Colour,
  { left = 0, top = 0, page = 0, within = 6 } = {},
) {
  const pixel = await sharp(image, { page }).extract({ left, top, width: 1, height: 1 }).raw().toBuffer();
  const errors = colour.map((value, channel) => Math.abs(value - pixel.readUInt8(channel)));
  expect(Math.max(...errors), `${[...pixel]} should be near ${colour}`).toBeLessThanOrEqual(within);
}
