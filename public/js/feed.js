import { focusOn, onPlainClick, toast } from './dom.js';
import { onLive, refresh, update } from './updates.js';
import { wording } from './wording.js';

function offerNewPosts() {
  refresh('feed', () => {
    const offer = document.getElementById('feed-offer');
    return offer && update(`/feed/offer?since=${offer.dataset.since}`);
  });
}

onLive('feed', offerNewPosts);
onLive('ready', offerNewPosts);

onPlainClick('#feed-offer [data-update]', async (link) => {
  if ((await update(link.dataset.update)) !== 200) return toast(wording.notLoaded);
  focusOn(document.querySelector('main'));
  scrollTo({ top: 0 });
});
