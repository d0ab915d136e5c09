import S3rver from 's3rver';
import { onTestFinished } from 'vitest';
import { newFolder } from './backups.ts';

/** An empty bucket on loopback, which goes with the test. */
export async function openBucket() {
  const server = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory: newFolder(),
    configureBuckets: [{ name: 'family' }],
  });
  const { port } = await server.run();
  onTestFinished(async () => {
    server.httpServer.closeAllConnections();
    await server.close();
  });
  return {
    url: `http://127.0.0.1:${port}/family`,
    login: { region: 'us-east-1', accessKeyId: 'S3RVER', secretAccessKey: 'S3RVER' },
  };
}
