import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { newFolder } from '../platform/media/workbench.ts';
import { openSite } from '../support/site.ts';

test('the health page says whether video works, and what to run if not', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  expect((await ada.opens('/admin/health')).words).toMatch(/Video and sound\s*Ready/);

  const folder = newFolder();
  writeFileSync(join(folder, 'ffmpeg'), '#!/bin/sh\necho version 7.1', { mode: 0o755 });
  vi.stubEnv('PATH', folder).stubEnv('XDG_CACHE_HOME', folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await site.fakebook.admin.health.ffmpeg()).toMatchObject({ state: 'missing' });
  expect((await ada.opens('/admin/health')).words).toMatch(
    /Not available.*ffprobe.* is not installed.* run: .+ ffmpeg/,
  );
});
