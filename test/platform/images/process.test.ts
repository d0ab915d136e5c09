import { type ChildProcess, execFile, fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, readdir, readFile } from 'node:fs/promises';
import { getPriority } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { type ConverterOptions, ImageConverter } from '../../../src/platform/images/converter.ts';
import { UnusableImage } from '../../../src/platform/images/unusable-image.ts';
import { samplePhoto } from '../../support/images.ts';
import { workbench } from './workbench.ts';

// The real fork, watched so that a test can reach the process.
vi.mock('node:child_process', async (original) => {
  const real = await original<typeof import('node:child_process')>();
  return { ...real, fork: vi.fn(real.fork) };
});

const { newPath, save } = await workbench();
const small = await save(await samplePhoto());
const big = await save(await samplePhoto({ width: 6000, height: 4000 }));
const program = ['--import', 'tsx', fileURLToPath(new URL('one-conversion.ts', import.meta.url))];

function newConverter(options?: ConverterOptions): ImageConverter {
  vi.mocked(fork).mockClear();
  const converter = new ImageConverter(options);
  onTestFinished(() => converter.close());
  return converter;
}

function decoder(): ChildProcess {
  return vi.mocked(fork).mock.results.at(-1)?.value;
}

/** A converter whose process is frozen, so that whatever it is given stays unfinished. */
async function frozenConverter(options?: ConverterOptions): Promise<ImageConverter> {
  const converter = newConverter(options);
  await converter.convert(small, newPath());
  decoder().kill('SIGSTOP');
  return converter;
}

test('one process starts on first use, at low priority, and converts photos in their order', async () => {
  const converter = newConverter();
  await converter.inspect(small);
  expect(fork).not.toHaveBeenCalled();

  const finished: number[] = [];
  await Promise.all(
    [big, small, small].map((file, n) => converter.convert(file, newPath()).then(() => finished.push(n))),
  );
  expect(finished).toEqual([0, 1, 2]);
  expect(fork).toHaveBeenCalledOnce();
  expect(getPriority(decoder().pid)).toBeGreaterThanOrEqual(10);
});

test('an idle process ends, and the next photo starts another', async () => {
  const converter = newConverter({ idleMs: 1 });
  await converter.convert(small, newPath());
  await expect.poll(() => decoder().signalCode).toBe('SIGKILL');
  await expect(converter.convert(small, newPath())).resolves.toEqual({ width: 640, height: 480 });
});

test('a process that has grown large is ended', async () => {
  const converter = newConverter();
  await converter.convert(small, newPath());
  decoder().prependListener('message', (report: object) => Object.assign(report, { residentBytes: 2 ** 30 }));
  await converter.convert(small, newPath());
  expect(decoder().signalCode).toBe('SIGKILL');
});

test('a crash costs only the photo that was being converted', async () => {
  const converter = newConverter();
  await converter.convert(small, newPath());
  decoder().once('message', () => decoder().kill('SIGKILL'));
  const [crashed, next] = [converter.convert(big, newPath()), converter.convert(small, newPath())];
  await expect(crashed).rejects.toMatchObject({ fault: 'tooDemanding' });
  await expect(next).resolves.toBeDefined();
});

test('a process that dies between photos costs none', async () => {
  const converter = newConverter();
  await converter.convert(small, newPath());
  decoder().kill('SIGKILL');
  await expect(converter.convert(small, newPath())).resolves.toBeDefined();
});

test('a photo that outlasts the time limit is refused', async () => {
  const converter = newConverter();
  await converter.convert(small, newPath());
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  decoder().once('message', () => vi.advanceTimersByTime(120_000));
  await expect(converter.convert(big, newPath())).rejects.toMatchObject({ fault: 'tooDemanding' });
});

test('inspecting does not wait for a conversion, and closing fails conversions without blaming them', async () => {
  const converter = await frozenConverter();
  const conversions = Promise.allSettled([
    converter.convert(small, newPath()),
    converter.convert(small, newPath()),
  ]);
  await converter.inspect(small);
  await converter.close();
  const closed = { status: 'rejected', reason: new Error('The image converter is closed.') };
  expect(await conversions).toEqual([closed, closed]);
  expect(decoder().signalCode).toBe('SIGKILL');
});

test('a failure to write is an ordinary error, and leaves no size behind', async () => {
  const folder = newPath();
  await mkdir(join(folder, 'large.webp'), { recursive: true });
  const error = await newConverter()
    .convert(small, folder)
    .catch((error: unknown) => error);
  expect(error).not.toBeInstanceOf(UnusableImage);
  expect(error).toMatchObject({ code: 'EISDIR' });
  expect(await readdir(folder)).toEqual(['large.webp']);
});

test('a program that converts a photo never loads sharp, and ends by itself', async () => {
  const { stdout } = await promisify(execFile)(process.execPath, [...program, small, newPath()]);
  expect(stdout).toBe('without sharp\n');
});

test.runIf(process.platform === 'linux')('the process ends when its parent is killed', async () => {
  const parent = spawn(process.execPath, [...program, small, newPath(), 'stay']);
  onTestFinished(() => void parent.kill('SIGKILL'));
  await once(parent.stdout, 'data');
  const children = (await readFile(`/proc/${parent.pid}/task/${parent.pid}/children`, 'utf8'))
    .trim()
    .split(' ');
  // A process that has ended has no command line, even before it is reaped.
  const commands = async () =>
    (
      await Promise.all(children.map((pid) => readFile(`/proc/${pid}/cmdline`, 'utf8').catch(() => '')))
    ).join();
  expect(await commands()).toContain('decoder/main');
  parent.kill('SIGKILL');
  await expect.poll(commands).not.toContain('decoder/main');
});
