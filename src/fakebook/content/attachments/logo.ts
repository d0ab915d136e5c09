import type { StoredFile } from '../../../platform/files/file-store.ts';
import { NotFound } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { fileNameOf, type Place, type Upload } from '../../model/photo.ts';
import { audit, checkAdmin } from '../../people/audit-log.ts';
import type { Core } from '../../storage/core.ts';
import { isHeldAt } from '../../storage/records/attachments.ts';

const NETWORK: Place = { kind: 'network' };

/** The network's logo. Like its name, and unlike any other photo, it is shown to visitors too. */
export class Logo {
  constructor(private readonly core: Core) {}

  /** With no upload, it is removed. */
  async set(adminId: MemberId, upload?: Upload): Promise<void> {
    const { store, attachments } = this.core;
    await checkAdmin(store, adminId);
    await attachments.setField(NETWORK, store.keys.settings, 'logo', upload);
    await audit(store, adminId, 'settings');
  }

  async open(id: string): Promise<StoredFile> {
    const { store, files } = this.core;
    const file = (await isHeldAt(store, NETWORK, id)) && (await files.open(fileNameOf(id, 'tiny')));
    if (!file) throw new NotFound();
    return file;
  }
}
