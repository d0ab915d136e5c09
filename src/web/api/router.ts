import express, { type RequestHandler } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { Refusal } from '../../fakebook/model/errors.ts';
import { answerOnceReplicated } from '../middleware/durability.ts';
import { uploads } from '../middleware/uploads.ts';
import { checkRights, tokenOf, tokensOnly } from './authorization.ts';
import { openApiDocument } from './document.ts';
import { type Call, type Endpoint, successOf } from './endpoint.ts';
import { endpoints } from './endpoints/index.ts';
import { unlessRepeated } from './idempotency.ts';
import { inputReader } from './input.ts';
import { problems } from './problems.ts';
import { BASE } from './schemas.ts';

export interface ApiOptions {
  rateLimits: boolean;
}

const WRITES = ['POST', 'PUT', 'PATCH', 'DELETE'];

const parseJson = express.json({ limit: '4mb' });

const readJson: RequestHandler = (req, res, next) =>
  parseJson(req, res, (error?: unknown) =>
    next(error instanceof SyntaxError ? new Refusal({ code: 'bad-json' }) : error),
  );

function handlerFor(endpoint: Endpoint, fakebook: Fakebook, { rateLimits }: ApiOptions): RequestHandler {
  const readInput = inputReader(endpoint);

  async function charge({ me }: Call): Promise<void> {
    if (rateLimits && endpoint.limit)
      await fakebook.accounts.security.throttle.charge([[endpoint.limit, me]]);
  }

  async function answerTo(call: Call): Promise<unknown> {
    if ('handle' in endpoint) return charge(call).then(() => endpoint.handle(call));
    // A repeat makes nothing, so it costs nothing.
    const made = await unlessRepeated(endpoint.name, call, (submission) =>
      charge(call).then(() => endpoint.create(call, submission)),
    );
    return endpoint.show(call, made);
  }

  return async (req, res) => {
    const { memberId: me, tokenId, isAdmin } = tokenOf(res);
    const input = readInput(req);
    res.locals.fieldNames = { photos: 'attachments', ...endpoint.fieldNames };
    const answer = await answerTo({ fakebook, me, tokenId, isAdmin, ...input, req, res });
    if (endpoint.produces) return;
    res.status(successOf(endpoint));
    if (endpoint.response) res.json(answer);
    else res.end();
  };
}

function refuseMethod(path: string): RequestHandler {
  const taken = endpoints.filter((endpoint) => endpoint.path === path);
  const methods = taken.map(({ method }) => method.toUpperCase()).join(', ');
  return (_req, res) => {
    res.set('Allow', methods);
    throw new Refusal({ code: 'wrong-method', methods });
  };
}

export function apiRouter(fakebook: Fakebook, options: ApiOptions): RequestHandler {
  const { log, store } = fakebook.system;
  const router = express.Router();
  const showProblem = problems(log);
  const [readMultipart] = uploads(fakebook);

  router.get(`${BASE}/openapi.json`, (_req, res) => void res.json(openApiDocument()));

  router.use(tokensOnly(fakebook));
  if (store.replication.isOn) router.use(answerOnceReplicated(store.replication, showProblem, WRITES));
  for (const endpoint of endpoints) {
    const readers = endpoint.takesFiles ? [readJson, readMultipart] : [readJson];
    const handler = handlerFor(endpoint, fakebook, options);
    router[endpoint.method](BASE + endpoint.path, checkRights(endpoint), ...readers, handler);
  }
  for (const path of new Set(endpoints.map(({ path }) => path))) router.all(BASE + path, refuseMethod(path));

  router.use((_req, _res, next) => next(new Refusal({ code: 'unknown-endpoint' })));
  router.use(showProblem);
  return router;
}
