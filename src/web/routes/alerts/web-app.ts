import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { PageContext } from '../../render/page.ts';
import { siteOf } from '../../render/site.ts';
import { renderFragment } from '../../render/update.ts';
import type { Router } from '../../router.ts';
import { sendFile } from '../../send-file.ts';

/** What a browser needs to show and install the site. None of it depends on who asks. */
export function webAppRoutes(router: Router, { photos }: Fakebook): void {
  router.get('/logo/:photo', async (req, res) => {
    const file = await photos.logo.open(String(req.params.photo));
    // A new logo has a new address.
    await sendFile(res.set('Cache-Control', 'private, max-age=31536000, immutable').type('webp'), file);
  });

  router.get('/manifest.webmanifest', (req, res) => {
    const { networkName, site } = new PageContext(req, res);
    const icon = (name: string, size: number, purpose: string) => ({
      src: site.assets.path(`icons/${name}-${size}.png`),
      sizes: `${size}x${size}`,
      type: 'image/png',
      purpose,
    });
    res.type('application/manifest+json').json({
      id: '/',
      name: networkName,
      start_url: '/',
      display: 'standalone',
      background_color: '#f5efe6',
      theme_color: '#fffdf9',
      icons: [icon('app', 192, 'any'), icon('app', 512, 'any'), icon('maskable', 512, 'maskable')],
    });
  });

  // A worker must come from the root to serve the whole site. Its text changes with the assets, which renews it.
  router.get('/service-worker.js', (req, res) => {
    const { assets } = siteOf(req);
    const files = { stylesheet: assets.path('app.css'), icon: assets.path('icons/app-192.png') };
    const source = assets.path('js/service-worker.js');
    res.type('js').send(`self.files = ${JSON.stringify(files)};\nimportScripts('${source}');\n`);
  });

  // Outside the layout, which names the member.
  router.get('/offline', (_req, res) => renderFragment(res, 'alerts/offline', {}));
}
