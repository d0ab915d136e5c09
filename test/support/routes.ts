/** Every route of a router, as in `POST /posts/:post/like`. */
export function routesOf(router) {
  return router.stack.flatMap(({ route, handle }) => {
    if (!route) return handle.stack ? routesOf(handle) : [];
    return Object.keys(route.methods).map((method) => `${method.toUpperCase()} ${route.path}`);
  });
}
