import AxeBuilder from '@axe-core/playwright';
import { expect } from 'vitest';
import { attaches as sendsFiles } from '../support/attachments.ts';
import { browserTest, openBrowser, overflowOf, press, sees } from '../support/browser.ts';
import { clip, hevcClip } from '../support/clips.ts';
import { converted, holdConversions } from '../support/conversions.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const film = ['film.mp4', await clip({ seconds: 65, size: '90x160' })];
const photo = ['photo.jpg', await samplePhoto({ width: 600, height: 400 })];

async function scene() {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  await ada.befriends(ben);
  async function attaches(path, ...files) {
    const request = ada.agent.post(path);
    for (const [name, bytes] of files) request.attach('attachments', bytes, name);
    await request.field({ text: '' }).expect(303);
    await converted(site);
  }
  return { site, ada, ben, attaches };
}

const timeOf = (media) => expect.poll(() => media.evaluate((one) => one.currentTime), { timeout: 20_000 });
const isPaused = (media) => media.evaluate(({ paused }) => paused);
const faultsOf = async (page) => (await new AxeBuilder({ page }).analyze()).violations;

browserTest('a video loads only when played, seeks, and plays on while its card changes', async () => {
  const { site, ada, ben, attaches } = await scene();
  await attaches('/posts', film);
  const page = await openBrowser(site, ben);
  const fetched = [];
  page.on('request', (request) => request.url().includes('/media/') && fetched.push(request.url()));
  await page.goto('/');
  await sees(page, '1:05');
  expect(await faultsOf(page)).toEqual([]);
  expect(fetched).toEqual([]);

  const video = page.locator('video');
  await page.getByRole('link', { name: 'Video from Ada' }).click();
  await timeOf(video).toBeGreaterThan(0);
  await video.evaluate((one) => Object.assign(one, { currentTime: 20 }));
  await timeOf(video).toBeGreaterThan(20);
  await ada.comments(1, 'Wait for the end');
  await sees(page, 'Wait for the end');
  await timeOf(video).toBeGreaterThan(20);
  expect(await isPaused(video)).toBe(false);
  expect(await page.getByRole('link', { name: 'Video from Ada' }).count()).toBe(0);
});

browserTest(
  'the viewer plays a video until it is left, and saves the original only for its owner',
  async () => {
    const { site, ada, ben, attaches } = await scene();
    await attaches('/posts', film, photo);
    for (const [member, video, picture] of [
      [ada, /original$/, /original$/],
      [ben, /video\.mp4$/, /full$/],
    ]) {
      const page = await openBrowser(site, member);
      const viewer = page.getByRole('dialog');
      await page.goto('/photos');
      await page.getByRole('link', { name: 'Video from Ada' }).click();
      await timeOf(viewer.locator('.pswp video')).toBeGreaterThan(0);
      expect(await viewer.locator('.viewer-bar a').getAttribute('href')).toMatch(video);
      await page.mouse.move(350, 300);
      await page.mouse.down();
      await page.mouse.move(30, 300, { steps: 8 });
      await page.mouse.up();
      await sees(viewer, '2 of 2');
      expect(await isPaused(viewer.locator('.pswp video'))).toBe(true);
      expect(await viewer.getByLabel('Save the photo').getAttribute('href')).toMatch(picture);
      expect((await member.opens('/posts/1')).texts('[data-original]').length).toBe(member === ada ? 2 : 0);
    }
  },
);

browserTest('a voice note is recorded, discarded, recorded again, heard and sent', async () => {
  const { site, ada, ben } = await scene();
  await ada.does(`/users/${ben.id}/messages`, { text: 'Listen' });
  const adas = await openBrowser(site, ada, { permissions: ['microphone'] });
  const bens = await openBrowser(site, ben);
  await Promise.all([adas.goto('/messages/1'), bens.goto('/messages/1')]);
  await press(adas, 'Record a voice note');
  await sees(adas, '0:00');
  expect(await faultsOf(adas)).toEqual([]);
  await press(adas, 'Discard the recording');
  await press(adas, 'Record a voice note');
  await sees(adas, /^0:0[2-9]$/);
  await press(adas, 'Stop and listen');
  await adas.locator('.send-form audio').evaluate((audio) => audio.play());
  await press(adas, 'Send');

  await press(bens, 'Play');
  await timeOf(bens.locator('audio')).toBeGreaterThan(0);
  expect(await faultsOf(bens)).toEqual([]);
  expect((await ben.opens('/messages')).words).toContain('Voice note');
});

browserTest('a voice note goes straight into a comment, and a refused microphone is explained', async () => {
  const { site, ada, ben } = await scene();
  await ada.posts('Sing for us');
  const adas = await openBrowser(site, ada, { permissions: [] });
  await adas.goto('/');
  await press(adas, 'Record a voice note');
  await sees(adas, 'The microphone is not allowed.');

  const bens = await openBrowser(site, ben, { permissions: ['microphone'] });
  await bens.goto('/');
  await press(bens, 'Record a voice note');
  await sees(bens, /^0:0[1-9]$/);
  await press(bens, 'Send');
  await adas.locator('.comment').getByRole('group', { name: 'Voice note' }).waitFor();
});

browserTest('a comment’s photo opens in the viewer, and its file downloads by name', async () => {
  const { site, ada, ben, attaches } = await scene();
  const name = `رحلة ${'遠足'.repeat(20)}.pdf`;
  await ada.posts('The trip');
  await attaches('/posts/1/comments', photo, [name, Buffer.from('%PDF-1.4 The plan')]);
  const page = await openBrowser(site, ben, { viewport: { width: 320, height: 640 } });
  await page.goto('/');
  await sees(page, 'PDF · 17 bytes');
  expect([await overflowOf(page), await faultsOf(page)]).toEqual([0, []]);
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText(name).click()]);
  expect(await download.failure()).toBeNull();
  await page.locator('.comment .photo').click();
  await page.getByRole('dialog').getByLabel('Save the photo').waitFor();
});

browserTest('an album shows each waiting video once, and then the video or its failure', async () => {
  const { site, ada } = await scene();
  const release = await holdConversions(site);
  await sendsFiles(ada, '/albums/new', [film, ['cut.mp4', film[1].subarray(0, 200)]], { title: 'Summer' });
  const page = await openBrowser(site, ada);
  await page.goto('/albums/1');
  expect(await page.getByText('Getting the video ready').count()).toBe(2);
  expect(await faultsOf(page)).toEqual([]);
  await release();
  await page.getByRole('link', { name: 'Video from Ada' }).click();
  await timeOf(page.locator('.pswp video')).toBeGreaterThan(0);
  await page.keyboard.press('Escape');
  await page.getByRole('link', { name: 'This video cannot be played.' }).click();
  await sees(page, 'damaged or cut short');
  expect(await page.locator('.unready bdi').textContent()).toBe('cut.mp4');
});

browserTest('a chosen video is never a blank square, and a raw photo brings a warning', async () => {
  const { site, ada } = await scene();
  const page = await openBrowser(site, ada);
  await page.goto('/');
  await page.locator('#composer [type=file]').setInputFiles([
    { name: 'a.mov', mimeType: 'video/quicktime', buffer: await hevcClip() },
    { name: 'b.CR3', mimeType: 'image/x-canon-cr3', buffer: Buffer.from('raw') },
  ]);
  await sees(page, 'with where it was taken');
  const picture = page.locator('[data-kind=video] .attachment-picture');
  await expect.poll(() => picture.evaluate(({ videoWidth }) => videoWidth)).not.toBe(0);
});
