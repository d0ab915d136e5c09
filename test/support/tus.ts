/** A member's own tus client, which does one step at a time. */
export function tusClient(url, member) {
  const ask = (method, path, headers = {}, body = undefined) =>
    fetch(url + path, {
      method,
      body,
      redirect: 'manual',
      headers: { Cookie: member.cookie, 'Tus-Resumable': '1.0.0', ...headers },
    });
  const create = (name, length, headers = {}) =>
    ask('POST', '/uploads', {
      'Upload-Length': String(length),
      'Upload-Metadata': `filename ${Buffer.from(name).toString('base64')}`,
      ...headers,
    });
  const begin = async (name, length) => (await create(name, length)).headers.get('Location');
  const append = (path, offset, bytes) =>
    ask(
      'PATCH',
      path,
      { 'Upload-Offset': String(offset), 'Content-Type': 'application/offset+octet-stream' },
      bytes,
    );
  return {
    ask,
    create,
    begin,
    append,
    offsetOf: async (path) => Number((await ask('HEAD', path)).headers.get('Upload-Offset')),
    async upload(name, bytes) {
      const path = await begin(name, bytes.length);
      await append(path, 0, bytes);
      return path;
    },
  };
}

/** Gives a member a quota smaller than the admin's page offers. */
export function limitStorage(site, member, bytes) {
  const { redis, keys } = site.fakebook.system.store;
  return redis.hset(keys.storageLimits, member.id, bytes);
}
