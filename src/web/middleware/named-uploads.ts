import type { Request } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { Refusal } from '../../fakebook/model/errors.ts';
import { limits } from '../../fakebook/model/limits.ts';
import { digestOf } from '../../platform/tokens.ts';
import { viewerOf } from '../request/viewer.ts';

export interface NamedUploads {
  files: { path: string; fileName: string; bytes: number }[];
  /** To be called once the form has been accepted. It never fails. */
  markUsed(): Promise<void>;
}

/** The uploads that a form names in its field `uploads`, by their addresses or their ids. */
export async function namedUploads({ system }: Fakebook, req: Request): Promise<NamedUploads> {
  const { uploads, log } = system;
  const ids = [req.body.uploads].flat().flatMap((value) => String(value).split('/').pop() || []);
  if (ids.length > limits.albumAttachments)
    throw new Refusal({ code: 'too-many-photos', limit: limits.albumAttachments });
  const [memberId, form] = [viewerOf(req), digestOf(JSON.stringify([req.path, req.body]))];
  // Room was promised for one copy.
  const distinct = [...new Set(ids)];
  return {
    files: await Promise.all(distinct.map((id) => uploads.finished(memberId, id, form))),
    markUsed: () =>
      uploads
        .markUsed(memberId, distinct, form)
        .catch((error: unknown) => log.warn({ err: error }, 'cannot mark uploads as used')),
  };
}
