// A bare Express app that returns a ready string: the most that any page of that size could do.
import { readFileSync } from 'node:fs';
import express from 'express';

const page = readFileSync(process.argv[2], 'utf8');
const server = express()
  .get('/', (_req, res) => res.send(page))
  .listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
