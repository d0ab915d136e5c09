import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import type { ErrorRequestHandler, Request, RequestHandler } from 'express';
import multer, { MulterError } from 'multer';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { Refusal } from '../../fakebook/model/errors.ts';
import { importLimits, limits } from '../../fakebook/model/limits.ts';
import type { Upload } from '../../fakebook/model/photo.ts';
import { isOutage } from '../../platform/redis/outage.ts';
import { excerpt } from '../../platform/text/clean.ts';
import { memberIn, sessionIn } from '../request/viewer.ts';
import { type NamedUploads, namedUploads } from './named-uploads.ts';

/** The one address that takes archives, which may be far larger than photos. */
export const IMPORT_PATH = '/settings/import';

/** Each file of an album may bring a description and the name of its upload. */
const FIELD_LIMITS = { fieldSize: 4_000_000, fields: 600, files: 2 * limits.albumAttachments };

const mostFilesFor = (req: Request): number =>
  /^(\/api\/v1)?\/albums/.test(req.path) ? limits.albumAttachments : limits.photos;

const named = new WeakMap<Request, NamedUploads>();
/** Why a form's files cannot be had. Its route hears of it on asking for them, and so can show the form again. */
const refusals = new WeakMap<Request, Refusal>();

const keepRefusalFor = (req: Request) => (error: unknown) => {
  if (!(error instanceof Refusal)) throw error;
  refusals.set(req, error);
};

/** Past its limit a file is counted but not kept, so that the fields after it still arrive. */
async function save(
  stream: Readable,
  path: string,
  keeps: (more: number, bytes: number) => boolean,
): Promise<number> {
  let bytes = 0;
  async function* withinLimit(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
    for await (const chunk of chunks) {
      bytes += chunk.length;
      if (keeps(chunk.length, bytes)) yield chunk;
    }
  }
  await pipeline(stream, withinLimit, createWriteStream(path, { mode: 0o600 }));
  return bytes;
}

/** Resolves once the route has answered, even if nobody is listening any more: until then it may need its files. */
function answered(req: Request): Promise<void> {
  return new Promise((resolve) => {
    const check = (): unknown =>
      !req.complete || req.res?.writableEnded ? resolve() : setTimeout(check, 250).unref();
    req.res?.once('close', check);
  });
}

/**
 * Reads multipart forms. A member's files wait in `scratch` until the answer is sent; a visitor's are not kept.
 * The last handler reads the text of a request that has already failed, so that the error page can show it.
 */
export function uploads(fakebook: Fakebook): [RequestHandler, RequestHandler, ErrorRequestHandler] {
  const { scratch, uploads: pending } = fakebook.system;
  const begun = new WeakMap<
    Request,
    { count: number; isAnswered: Promise<void>; isChecked: Promise<void> }
  >();
  const archiveBytes = new WeakMap<Request, number>();

  /** The parts of an archive share one limit. */
  function keepsArchive(req: Request, more: number): boolean {
    const bytes = (archiveBytes.get(req) ?? 0) + more;
    archiveBytes.set(req, bytes);
    return bytes <= importLimits.uploadBytes;
  }

  /** The form's length stands for that of its files, so that none is written where there is no room. */
  async function checkRoom(req: Request): Promise<void> {
    const memberId = memberIn(req);
    const room = { moreBytes: Number(req.get('Content-Length') ?? 0), isArchive: req.path === IMPORT_PATH };
    if (memberId) await pending.checkRoom(memberId, room).catch(keepRefusalFor(req));
  }

  async function store(
    req: Request,
    { stream, fieldname }: Express.Multer.File,
  ): Promise<{ path: string; size: number }> {
    const form = begun.get(req) ?? { count: 0, isAnswered: answered(req), isChecked: checkRoom(req) };
    const { count, isAnswered, isChecked } = form;
    begun.set(req, { ...form, count: count + 1 });
    await isChecked;
    const isArchive = fieldname === 'archives' && req.path === IMPORT_PATH;
    if (
      !memberIn(req) ||
      refusals.has(req) ||
      count >= (isArchive ? importLimits.parts : mostFilesFor(req))
    ) {
      await finished(stream.resume());
      return { path: '', size: 0 };
    }

    const path = await scratch.newPath();
    const mostBytes = fieldname === 'attachments' ? limits.videoBytes : limits.photoBytes;
    const saved = save(stream, path, (more, bytes) =>
      isArchive ? keepsArchive(req, more) : bytes <= mostBytes,
    );
    const remove = () => rm(path, { force: true });
    isAnswered
      .then(() => stream.destroy())
      .then(() => saved)
      .then(remove, remove);
    return { path, size: await saved };
  }

  const parse = multer({
    defParamCharset: 'utf8',
    limits: FIELD_LIMITS,
    storage: {
      _handleFile: (req, file, done) => store(req, file).then((stored) => done(null, stored), done),
      _removeFile: (_req, _file, done) => done(null),
    },
  }).any();

  function explained(error: unknown, req: Request): unknown {
    const isOurFault = error instanceof Error && 'syscall' in error;
    if (!error || isOurFault || isOutage(error)) return error;
    if (!(error instanceof MulterError)) return new Refusal({ code: 'unreadable' });
    return new Refusal(
      error.code === 'LIMIT_FILE_COUNT'
        ? { code: 'too-many-photos', limit: mostFilesFor(req) }
        : { code: 'form-too-large' },
    );
  }

  const findNamed: RequestHandler = async (req, res, next) => {
    if (!req.body?.uploads || !sessionIn(req)) return next();
    const found = await namedUploads(fakebook, req).catch(keepRefusalFor(req));
    if (found) named.set(req, found);
    // A refused form keeps its uploads for the next try.
    answered(req).then(() => (res.statusCode < 400 ? found?.markUsed() : undefined));
    next();
  };

  return [
    (req, res, next) => parse(req, res, (error: unknown) => next(explained(error, req))),
    findNamed,
    (error, req, res, next) =>
      req.body || req.readableDidRead ? next(error) : parse(req, res, () => next(error)),
  ];
}

/** The files sent as `attachments` or `photos`, each with the `alt` in the same position. */
export const attachmentsIn = (req: Request): Upload[] => filesOf(req, 'attachments', 'photos');

/** For a picture, a cover or a logo, which is refused unless it is a photo, whichever field it came in. */
export const photosOf = (req: Request): Upload[] =>
  attachmentsIn(req).map((upload) => ({ ...upload, anyKind: false }));

export const archivesOf = (req: Request): Upload[] => filesOf(req, 'archives');

export const listsOf = (req: Request): Upload[] => filesOf(req, 'list');

/** The form's own files, then the uploads that it names. */
function filesOf(req: Request, ...fields: string[]): Upload[] {
  if (refusals.has(req)) throw refusals.get(req);
  const files = Array.isArray(req.files) ? req.files : [];
  const stray = files.find((file) => !fields.includes(file.fieldname));
  if (stray) throw new Refusal({ code: 'bad-field', field: excerpt(stray.fieldname) });
  const inForm = files.map(({ path, originalname, size, fieldname }) => ({
    path,
    fileName: originalname,
    bytes: size,
    anyKind: fieldname === 'attachments',
  }));
  const ahead = named.get(req)?.files.map((file) => ({ ...file, anyKind: fields.includes('attachments') }));
  const alts = [req.body?.alt].flat();
  return [...inForm, ...(ahead ?? [])].map((file, index) => ({
    ...file,
    name: excerpt(file.fileName),
    alt: typeof alts[index] === 'string' ? alts[index] : undefined,
  }));
}
