import type { Request } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { MEDIA_PLACES, placeIn } from '../request/place.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';
import { sendCopy } from '../send-copy.ts';
import { sendFullSize } from '../send-full-size.ts';

const ENDINGS = [
  ['video', 'video.mp4'],
  ['audio', 'audio.m4a'],
  ['file', 'file/:name'],
] as const;

export function mediaRoutes(router: Router, { photos: attachments }: Fakebook): void {
  for (const place of MEDIA_PLACES) {
    const base = `/media/${place}/:${place}/:attachment`;
    const targetOf = (req: Request) =>
      [viewerOf(req), placeIn(req, place), String(req.params.attachment)] as const;

    for (const [kind, ending] of ENDINGS)
      router.get(`${base}/${ending}`, async (req, res) =>
        sendCopy(req, res, await attachments.shared(...targetOf(req), kind)),
      );

    router.get(`${base}/full`, async (req, res) =>
      sendFullSize(req, res, String(req.params.attachment), await attachments.fullSize(...targetOf(req))),
    );

    router.get(`${base}/original`, async (req, res) =>
      sendCopy(req, res, await attachments.original(...targetOf(req))),
    );
  }
}
