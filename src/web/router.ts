import type { Application, RequestHandler } from 'express';

type Method = 'get' | 'post' | 'head' | 'patch' | 'delete' | 'options';

interface Route {
  /** In capitals. */
  method: string;
  /** As declared, such as `/posts/:post`. */
  path: string;
}

/**
 * Declares routes on the app itself, in order, and lists them. Express's own routers are not used, because each one
 * that a request passes through costs it a turn of the event loop.
 */
export class Router {
  readonly routes: Route[] = [];

  constructor(private readonly app: Application) {
    app.locals.router = this;
  }

  get(path: string, handler: RequestHandler): void {
    this.on('get', path, handler);
  }

  post(path: string, handler: RequestHandler): void {
    this.on('post', path, handler);
  }

  on(method: Method, path: string, handler: RequestHandler): void {
    this.routes.push({ method: method.toUpperCase(), path });
    this.app[method](path, handler);
  }

  /** Runs `check` ahead of the routes under `prefix` that are declared after this call. */
  guard(prefix: string, check: RequestHandler): void {
    this.app.use(prefix, check);
  }
}

export const routerOf = (app: Application): Router => app.locals.router as Router;
