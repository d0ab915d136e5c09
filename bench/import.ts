// Generates a Facebook archive, imports it into an empty network, and prints the time and the peak memory.
//   npx tsx bench/import.ts [--scale 0.02] [--pad]
import { execFileSync } from 'node:child_process';
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { parseArgs } from 'node:util';

const MB = 2 ** 20;
const PADDING_MB = 2100;

const { values: options } = parseArgs({
  options: {
    scale: { type: 'string', default: '1' },
    pad: { type: 'boolean', default: false },
    measure: { type: 'string' },
  },
});

async function generate(path: string, postCount: number): Promise<void> {
  const [{ default: sharp }, { ZipFile }] = await Promise.all([import('sharp'), import('yazl')]);
  const zip = new ZipFile();
  const written = pipeline(zip.outputStream, createWriteStream(path));
  const posts = [];
  for (let number = 0; number < postCount; number++) {
    const uri = `your_facebook_activity/posts/media/${number}.jpg`;
    const hasPhoto = number % 10 === 0;
    posts.push({
      timestamp: 1_200_000_000 + number * 40_000,
      data: [
        { post: `Day ${number}: a walk by the river, then lunch at the caf\u00c3\u00a9 with everyone.` },
      ],
      attachments: hasPhoto ? [{ data: [{ media: { uri } }] }] : [],
    });
    if (!hasPhoto) continue;
    const background = { r: number % 251, g: 120, b: 180 };
    const photo = sharp({ create: { width: 640, height: 480, channels: 3, background } });
    zip.addBuffer(await photo.jpeg().toBuffer(), uri, { compress: false });
  }
  if (options.pad) {
    const video = Readable.from(Array(PADDING_MB).fill(Buffer.alloc(MB)), { objectMode: false });
    zip.addReadStream(video, 'your_facebook_activity/posts/media/long.mp4', { compress: false });
  }
  zip.addBuffer(Buffer.from(JSON.stringify(posts)), 'your_facebook_activity/posts/your_posts_1.json');
  zip.end({ forceZip64Format: true, comment: '' });
  await written;
}

/** The way of an upload: stored, previewed and imported by a worker, until no job is left. */
async function measure(folder: string): Promise<void> {
  const { withNetwork } = await import('../src/commands/open-network.ts');
  const { loadConfig } = await import('../src/config/config.ts');
  const { startWorkers } = await import('../src/jobs/workers.ts');
  const path = join(folder, 'archive.zip');
  const { size: bytes } = await stat(path);
  const config = { ...loadConfig(), dataDir: join(folder, 'data'), redisUrl: undefined };

  await withNetwork(config, async (fakebook) => {
    const { accounts } = fakebook;
    const { imports } = fakebook.accounts;
    const { tasks } = fakebook.system;
    const workers = startWorkers(fakebook);
    const id = await accounts.signUp({
      name: 'Ada',
      email: 'ada@example.com',
      password: 'three quiet herons',
    });
    async function reach(phase: string): Promise<void> {
      while ((await imports.status(id)).state.phase !== phase || (await tasks.backlog()) > 0)
        await new Promise((resolve) => setTimeout(resolve, 100));
    }

    const delay = monitorEventLoopDelay();
    delay.enable();
    const startedAt = performance.now();
    await imports.upload(id, [{ path, name: 'archive.zip', bytes }]);
    await reach('ready');
    await imports.start(id);
    await reach('idle');
    console.log(JSON.stringify((await imports.status(id)).state));
    console.table({
      'zip, MB': Math.round(bytes / MB),
      seconds: Math.round((performance.now() - startedAt) / 100) / 10,
      'peak memory, MB': Math.round(process.resourceUsage().maxRSS / 1024),
      'event loop delay p99, ms': Math.round(delay.percentile(99) / 1e6),
    });
    await workers.close();
  });
}

if (options.measure) await measure(options.measure);
else {
  const folder = await mkdtemp(join(tmpdir(), 'fakebook-import-'));
  try {
    await generate(join(folder, 'archive.zip'), Math.round(10_000 * Number(options.scale)));
    // A process of its own, so that generating does not count towards the peak.
    const again = [...process.execArgv, ...process.argv.slice(1), '--measure', folder];
    execFileSync(process.execPath, again, { stdio: 'inherit' });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
