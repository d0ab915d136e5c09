import { z } from 'zod';
import { type Attached, type Attachment, attachmentsOf } from '../../../fakebook/model/attachment.ts';
import type { Place } from '../../../fakebook/model/photo.ts';
import type { Size } from '../../../platform/images/sizes.ts';
import { paths } from '../../paths.ts';
import { BASE, id } from '../schemas.ts';

export const attachment = z
  .object({
    id,
    kind: z.enum(['photo', 'video', 'audio', 'file']),
    state: z.enum(['ready', 'waiting', 'failed']).describe('Video and sound wait until they are converted.'),
    url: z.string().optional().describe('Where to fetch it, with the same token, once it is ready.'),
    sizes: z
      .object({ tiny: z.string(), small: z.string(), medium: z.string(), large: z.string() })
      .optional()
      .describe('The addresses of a photo, or of a video’s poster, as WebP.'),
    alt: z.string().optional(),
    width: z.int().optional(),
    height: z.int().optional(),
    seconds: z.number().optional(),
    name: z.string().optional().describe('Of a file.'),
    bytes: z.int().optional().describe('Of a file.'),
  })
  .meta({ id: 'Attachment' });

type Shown = z.input<typeof attachment>;

function pictureOf(place: Place, one: Attachment): Pick<Shown, 'sizes' | 'alt' | 'width' | 'height'> {
  if (one.kind === 'audio' || one.kind === 'file') return {};
  const { alt, width, height } = one;
  if (width === 0) return { alt };
  const at = (size: Size) => BASE + paths.photo(place, one.id, size);
  const sizes = { tiny: at('tiny'), small: at('small'), medium: at('medium'), large: at('large') };
  return { sizes, alt, width, height };
}

export function presentAttachment(place: Place, one: Attachment): Shown {
  const picture = pictureOf(place, one);
  if (!one.kind) return { id: one.id, kind: 'photo', state: 'ready', url: picture.sizes?.large, ...picture };
  const url = BASE + paths.media(place, one);
  if (one.kind === 'file')
    return { id: one.id, kind: 'file', state: 'ready', url, name: one.source.name, bytes: one.source.bytes };
  const { id, kind, state, seconds } = one;
  return { id, kind, state: state ?? 'ready', url: state ? undefined : url, seconds, ...picture };
}

export const presentAttachments = (place: Place, record: Attached): Shown[] =>
  attachmentsOf(record).map((one) => presentAttachment(place, one));
