import { z } from 'zod';
import type { Place } from '../../../fakebook/model/photo.ts';
import { SIZE_NAMES } from '../../../platform/images/sizes.ts';
import { MEDIA_PLACES, PHOTO_PLACES } from '../../request/place.ts';
import { sendCopy } from '../../send-copy.ts';
import { sendFullSize } from '../../send-full-size.ts';
import { sendPhoto } from '../../send-photo.ts';
import { type Call, endpoint } from '../endpoint.ts';
import { idInput } from '../schemas.ts';

const BASE_PATH = '/media/:place/:id/:attachment';
const TAKES_RANGES = 'Takes `Range` and `If-None-Match`.';

const onePhoto = {
  place: z.enum(PHOTO_PLACES),
  id: idInput().describe('The id of the place. For a comment, its post’s.'),
  attachment: z.string(),
};
const oneAttachment = { ...onePhoto, place: z.enum(MEDIA_PLACES) };

const fetching = { method: 'get', tag: 'Media', params: oneAttachment, produces: '*/*' } as const;

/** Who asks, and for what. */
const targetOf = ({ me, params }: Pick<Call<typeof onePhoto>, 'me' | 'params'>) =>
  [me, { kind: params.place, id: params.id } as Place, params.attachment] as const;

const COPIES = [
  {
    kind: 'video',
    name: 'getVideo',
    path: `${BASE_PATH}/video.mp4`,
    summary: 'Fetch a video',
    produces: 'video/mp4',
  },
  {
    kind: 'audio',
    name: 'getAudio',
    path: `${BASE_PATH}/audio.m4a`,
    summary: 'Fetch a recording',
    produces: 'audio/mp4',
  },
] as const;

export const mediaEndpoints = [
  endpoint({
    ...fetching,
    name: 'getPhoto',
    path: '/photos/:place/:id/:attachment/:size.webp',
    summary: 'Fetch a photo, or a video’s poster, in one size',
    description: 'Answers give these addresses whole, as `url`, `sizes`, `pictureUrl` and `coverUrl`.',
    params: { ...onePhoto, size: z.enum(SIZE_NAMES) },
    produces: 'image/webp',
    async handle(call) {
      const { fakebook, params, req, res } = call;
      await sendPhoto(
        req,
        res,
        params.attachment,
        await fakebook.photos.find(...targetOf(call), params.size),
      );
    },
  }),

  endpoint({
    ...fetching,
    name: 'getFullSizePhoto',
    path: `${BASE_PATH}/full`,
    summary: 'Fetch a photo at full size, without its metadata',
    limit: 'fullSize',
    async handle(call) {
      const { fakebook, params, req, res } = call;
      await sendFullSize(req, res, params.attachment, await fakebook.photos.fullSize(...targetOf(call)));
    },
  }),

  ...COPIES.map(({ kind, ...described }) =>
    endpoint({
      ...fetching,
      ...described,
      description: TAKES_RANGES,
      handle: async (call) =>
        sendCopy(call.req, call.res, await call.fakebook.photos.shared(...targetOf(call), kind)),
    }),
  ),

  endpoint({
    ...fetching,
    name: 'getFile',
    path: `${BASE_PATH}/file/:name`,
    summary: 'Fetch any other file',
    description: TAKES_RANGES,
    params: { ...oneAttachment, name: z.string() },
    handle: async (call) =>
      sendCopy(call.req, call.res, await call.fakebook.photos.shared(...targetOf(call), 'file')),
  }),

  endpoint({
    ...fetching,
    name: 'getOriginal',
    path: `${BASE_PATH}/original`,
    summary: 'Fetch your own attachment, exactly as you sent it',
    description: TAKES_RANGES,
    handle: async (call) =>
      sendCopy(call.req, call.res, await call.fakebook.photos.original(...targetOf(call))),
  }),
];
