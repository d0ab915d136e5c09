// Bare Express sending ready bytes, with no ETag to work out: the most that a page of this size could do.
import express from 'express';

const PAGE_BYTES = 80_000;

const page = Buffer.from('<a rel="next"></a></html>'.padStart(PAGE_BYTES));
const server = express()
  .disable('etag')
  .disable('x-powered-by')
  .get('/', (_req, res) => res.type('html').send(page))
  .listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
