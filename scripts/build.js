// Builds src/ and public/ into dist/, unless dist/ was made from these very sources.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fail, inProject, root, runStep } from './project.js';

const PROGRAMS = ['cli', 'index', 'commands/serve/web-process', 'platform/images/decoder/main'];

// Contents, not times: a checkout or a copy can give changed files old dates.
function hashOfSources() {
  const sources = ['src', 'public']
    .flatMap((folder) =>
      readdirSync(inProject(folder), { recursive: true }).map((name) => `${folder}/${name}`),
    )
    .filter((path) => /\.(ts|js|css)$/.test(path));
  const hash = createHash('sha256');
  for (const path of ['package.json', 'tsconfig.json', 'scripts/build.js', ...sources.sort()]) {
    hash.update(`${path}\0`).update(readFileSync(inProject(path)));
  }
  return hash.digest('hex');
}

// Node takes a millisecond to load a module, so ours are joined into a few. Libraries stay where npm put them.
async function bundle() {
  const { build } = await import('esbuild');
  await build({
    // Side by side, as `packagePath` expects.
    entryPoints: PROGRAMS.map((name) => ({
      in: inProject(`src/${name}.ts`),
      out: name.replaceAll('/', '-'),
    })),
    absWorkingDir: root,
    outdir: 'dist',
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
  }).catch(() => fail('The build failed: see above.'));
}

async function writeAssets() {
  (await import('tsx/esm/api')).register();
  const { bundleAssets } = await import('../src/web/bundle.ts');
  mkdirSync(inProject('dist/assets/js'), { recursive: true });
  for (const [name, body] of bundleAssets()) writeFileSync(inProject('dist/assets', name), body);
}

const stamp = inProject('dist/.sources');
const hash = hashOfSources();

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== hash) {
  console.error('Building...');
  rmSync(inProject('dist'), { recursive: true, force: true });
  runStep(process.execPath, [inProject('node_modules/typescript/bin/tsc')], 'The build failed: see above.');
  await bundle();
  await writeAssets();
  writeFileSync(stamp, hash);
}
