import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect } from 'vitest';

/** Every site of a test run serves the same document, so it is fetched and compiled once. */
const checker = { loading: undefined };

async function loadChecker(url) {
  const document = await (await fetch(`${url}/api/v1/openapi.json`)).json();
  const ajv = addFormats(new Ajv2020({ strict: false })).addSchema(document, 'api');
  const templates = Object.keys(document.paths).map((path) => ({
    path,
    pattern: new RegExp(`^${path.replace(/\{\w+\}/g, '[^/]+')}$`),
  }));

  function expectToFit(body, ...place) {
    const pointer = place.map((part) => encodeURIComponent(part.replaceAll('/', '~1'))).join('/');
    const validate = ajv.getSchema(`api#/${pointer}`);
    expect(validate(body) ? [] : validate.errors, `${place.join(' ')}: ${JSON.stringify(body)}`).toEqual([]);
  }

  return (method, pathname, { status, type, body }) => {
    const { path } =
      templates.find(({ path, pattern }) => pattern.test(pathname) && document.paths[path][method]) ?? {};
    if (!path) {
      expect([status >= 400, type], `${pathname} is not in the document`).toEqual([
        true,
        'application/problem+json',
      ]);
      return expectToFit(body, 'components', 'schemas', 'Problem');
    }
    if (status === 304) return;
    const { responses } = document.paths[path][method];
    const code = [String(status), `${String(status)[0]}XX`].find((one) => responses[one]);
    expect(code, `${method} ${path} does not declare ${status}`).toBeDefined();
    const { content = { '': {} } } = responses[code];
    if (content['*/*']) return;
    expect(Object.keys(content), `${method} ${path}`).toContain(type);
    if (content[type].schema)
      expectToFit(body, 'paths', path, method, 'responses', code, 'content', type, 'schema');
  };
}

/** Reads a response, and fails the test unless it is as the served document says. A stream is left to the caller. */
export async function checkedAnswer(method, response) {
  const { origin, pathname } = new URL(response.url);
  const type = response.headers.get('Content-Type')?.split(';')[0] ?? '';
  const bytes = Buffer.from(type === 'text/event-stream' ? [] : await response.arrayBuffer());
  const source = bytes.toString();
  const body = /json$/.test(type) ? JSON.parse(source) : bytes;
  const answer = {
    status: response.status,
    headers: Object.fromEntries(response.headers),
    type,
    body,
    source,
  };
  checker.loading ??= loadChecker(origin);
  (await checker.loading)(method.toLowerCase(), pathname, answer);
  return { ...answer, stream: response.body };
}

/** A script with a token, or with none. Paths may leave out `/api/v1`. A body is JSON, unless it is a `FormData` or text. */
export class ApiClient {
  constructor(url, token) {
    this.url = url;
    this.token = token;
  }

  async request(method, path, body, headers = {}) {
    const isJson = body !== undefined && !(body instanceof FormData);
    const response = await fetch(this.url + (path.startsWith('/api/') ? path : `/api/v1${path}`), {
      method,
      headers: {
        ...(this.token && { Authorization: `Bearer ${this.token}` }),
        ...(isJson && { 'Content-Type': 'application/json' }),
        ...headers,
      },
      body: isJson && typeof body !== 'string' ? JSON.stringify(body) : body,
    });
    return checkedAnswer(method, response);
  }

  get = (path, headers) => this.request('GET', path, undefined, headers);
  post = (path, body, headers) => this.request('POST', path, body, headers);
  put = (path, body) => this.request('PUT', path, body);
  patch = (path, body) => this.request('PATCH', path, body);
  delete = (path) => this.request('DELETE', path);

  /** Posts files, each `[name, bytes]`, as `attachments`. A list is sent as a repeated field, and an object as JSON. */
  upload(path, files, fields = {}, headers = {}) {
    const form = new FormData();
    for (const [name, bytes] of files) form.append('attachments', new Blob([bytes]), name);
    for (const [name, values] of Object.entries(fields))
      for (const value of [values].flat())
        form.append(name, typeof value === 'string' ? value : JSON.stringify(value));
    return this.post(path, form, headers);
  }

  /** Every item of a list, through all its pages. */
  async all(path) {
    const items = [];
    for (let cursor = ''; cursor !== null; ) {
      const query = cursor && `${path.includes('?') ? '&' : '?'}cursor=${encodeURIComponent(cursor)}`;
      const { status, body } = await this.get(path + query);
      expect(status, `${path}: ${body.detail}`).toBe(200);
      items.push(...body.items);
      cursor = body.next;
    }
    return items;
  }
}

/** A client with a new token of this member's, which can write unless `choices` say otherwise. */
export async function apiFor(site, member, choices = {}) {
  const secret = await site.fakebook.accounts.tokens.create(member.id, {
    name: 'Script',
    scope: 'write',
    ...choices,
  });
  return new ApiClient(site.url, secret);
}
