import type { Request } from 'express';
import type { Place } from '../../fakebook/model/photo.ts';
import { idIn } from './input.ts';

/** The places that take attachments of every kind. */
export const MEDIA_PLACES = ['post', 'comment', 'conversation', 'import'] as const;

export const PHOTO_PLACES = [...MEDIA_PLACES, 'member', 'group'] as const;

/** The place whose id is in the parameter that is named after its kind. */
export const placeIn = (req: Request, kind: (typeof PHOTO_PLACES)[number]): Place =>
  ({ kind, id: idIn(req, kind) }) as Place;
