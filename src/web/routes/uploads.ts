import type { RequestHandler } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { Router } from '../router.ts';

/** Uploads that resume, by the tus protocol. There is no GET: nothing is served from here. */
export function uploadRoutes(router: Router, { system }: Fakebook): void {
  let server: Promise<RequestHandler> | undefined;

  const tus: RequestHandler = async (req, res, next) => {
    server ??= import('../tus-server.ts').then(({ tusServer }) => tusServer(system.uploads));
    await (await server)(req, res, next);
  };

  router.on('options', '/uploads', tus);
  router.post('/uploads', tus);
  router.on('head', '/uploads/:upload', tus);
  router.on('patch', '/uploads/:upload', tus);
  router.on('delete', '/uploads/:upload', tus);
}
