import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { createLog } from '../../src/platform/log.ts';
import { Ffmpeg } from '../../src/platform/media/ffmpeg.ts';

const quoted = (text = '') => `'${text.replaceAll("'", "'\\''")}'`;

/** Where ffmpeg is not installed, fetches it as Fakebook does, and lets tests run that copy by name. */
export async function putFfmpegOnPath(): Promise<void> {
  const { ffmpeg, ffprobe } = await new Ffmpeg(createLog()).tools();
  if (!isAbsolute(ffmpeg.command)) return;
  const folder = join(ffmpeg.command, '..', 'for-tests');
  mkdirSync(folder, { recursive: true });
  for (const [name, { command, env }] of Object.entries({ ffmpeg, ffprobe })) {
    const script = `#!/bin/sh\nLD_LIBRARY_PATH=${quoted(env.LD_LIBRARY_PATH)} exec ${quoted(command)} "$@"\n`;
    writeFileSync(join(folder, name), script, { mode: 0o755 });
  }
  process.env.PATH = `${folder}${delimiter}${process.env.PATH}`;
}
