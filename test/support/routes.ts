import { routerOf } from '../../src/web/router.ts';

/** Every route of an app, as in `POST /posts/:post/like`. */
export const routesOf = (app) => routerOf(app).routes.map(({ method, path }) => `${method} ${path}`);
