import { stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { GroupId, MemberId } from '../../fakebook/model/ids.ts';
import type { Upload } from '../../fakebook/model/photo.ts';
import { Ffmpeg } from '../../platform/media/ffmpeg.ts';
import { memoryFor } from '../../platform/media/limits.ts';
import { fileUrl, runFfmpeg } from '../../platform/media/run.ts';
import { UnusableMedia } from '../../platform/media/unusable-media.ts';
import { MINUTE } from '../../platform/time/units.ts';
import { drawings } from './drawings.ts';
import { withUploads } from './pictures.ts';

const DIRECTIONS = `Ridge walk, 9 km

1. From the bus stop, take the lane past the bakery.
2. Cross at the ford, and climb through the beeches.
3. Follow the ridge east to the cairn. Lunch.
4. Come down by the sheep track.
`;

/** Four seconds of turning from left to right. */
const PAN = 'format=yuv420p,loop=99:1,setpts=N/25/TB,crop=800:450:n*4:170';

const uploadOf = async (path: string, name: string): Promise<Upload> => ({
  path,
  name,
  bytes: (await stat(path)).size,
});

export function addFile(fakebook: Fakebook, authorId: MemberId, groupId: GroupId): Promise<unknown> {
  return fakebook.system.scratch.withFolder(async (folder) => {
    const path = join(folder, 'directions');
    await writeFile(path, DIRECTIONS);
    const attachments = [await uploadOf(path, 'Ridge walk.txt')];
    return fakebook.posts.publish(authorId, {
      text: 'Directions, for anyone who sets off late.',
      groupId,
      attachments,
    });
  });
}

/** Only with an ffmpeg that is already here: the demo does not wait for a download. */
export async function addVideo(fakebook: Fakebook, authorId: MemberId, groupId: GroupId): Promise<void> {
  const ffmpeg = new Ffmpeg();
  if (ffmpeg.availability().state !== 'ready') return;
  try {
    await withUploads(fakebook, [{ svg: drawings.dawn }], async ([picture]) => {
      if (!picture) return;
      const path = `${picture.path}.mp4`;
      const args = ['-i', fileUrl(picture.path), '-vf', PAN, '-preset', 'veryfast', fileUrl(path)];
      await runFfmpeg((await ffmpeg.tools()).ffmpeg, args, {
        limits: { ms: MINUTE, megabytes: memoryFor() },
      });
      const attachments = [
        { ...(await uploadOf(path, 'Sunrise.mp4')), alt: 'The sun rises over purple hills' },
      ];
      await fakebook.posts.publish(authorId, { text: 'The view from the top.', groupId, attachments });
    });
  } catch (error) {
    if (!(error instanceof UnusableMedia)) throw error;
  }
}
