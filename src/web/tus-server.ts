import { mkdirSync } from 'node:fs';
import { basename, dirname } from 'node:path/posix';
import { FileStore } from '@tus/file-store';
import { Server, type Upload } from '@tus/server';
import type { Request, RequestHandler } from 'express';
import type { MemberId } from '../fakebook/model/ids.ts';
import { importLimits, limits } from '../fakebook/model/limits.ts';
import {
  isUploadId,
  newUploadId,
  type PendingUploads,
  UPLOAD_KEPT_MS,
} from '../fakebook/operations/pending-uploads.ts';
import { viewerOf } from './request/viewer.ts';

const TOO_LARGE = { status_code: 413, body: 'Maximum size exceeded\n' };

/** The library's id for an upload is `MEMBER/ID`. Only `ID` comes from the address, so none reaches another's. */
class MembersStore extends FileStore {
  constructor(private readonly uploads: PendingUploads) {
    mkdirSync(uploads.root, { recursive: true, mode: 0o700 });
    super({ directory: uploads.root, expirationPeriodInMilliseconds: UPLOAD_KEPT_MS });
    // Room can be promised only for a known length.
    this.extensions = this.extensions.filter((name) => name !== 'creation-defer-length');
  }

  /** Room is checked with the empty file in place, so that uploads which begin together count each other. */
  override async create(upload: Upload): Promise<Upload> {
    const isArchive = upload.metadata?.field === 'archives';
    if (!isArchive && Number(upload.size) > limits.videoBytes) throw TOO_LARGE;
    const created = await super.create(upload);
    try {
      await this.uploads.checkRoom(Number(dirname(upload.id)) as MemberId, { isArchive });
      return created;
    } catch (error) {
      await this.remove(upload.id);
      throw error;
    }
  }
}

/** The library hands its hooks a web request, which wraps ours. */
const oursOf = (request: { runtime?: { node?: { req: unknown } } }): Request =>
  request.runtime?.node?.req as Request;

export function tusServer(uploads: PendingUploads): RequestHandler {
  const server = new Server({
    path: '/uploads',
    datastore: new MembersStore(uploads),
    maxSize: importLimits.uploadBytes,
    allowedOrigins: () => false,
    namingFunction(request) {
      const req = oursOf(request);
      return `${viewerOf(req)}/${newUploadId(Number(req.get('Upload-Length')))}`;
    },
    getFileIdFromRequest(request) {
      const req = oursOf(request);
      const id = String(req.params.upload);
      return isUploadId(id) ? `${viewerOf(req)}/${id}` : undefined;
    },
    // With no host, it is right behind any proxy.
    generateUrl: (_request, { path, id }) => `${path}/${basename(id)}`,
    // The library answers for its protocol. Refusals and faults go to the site's own handler.
    onResponseError(_request, error) {
      if (!('status_code' in error)) throw error;
      return undefined;
    },
  });
  return (req, res) => server.handle(req, res);
}
