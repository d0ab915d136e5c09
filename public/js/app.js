// Every page works without these. They listen on the document, so they need no setting up after a visit.
// The viewer comes first, so that it hears of a step back before Turbo does.
import './viewer.js';
import './turbo.js';
import './attachments.js';
import './badges.js';
import './cards.js';
import './chat.js';
import './chooser.js';
import './composer.js';
import './copy-link.js';
import './feed.js';
import './forms.js';
import './frames.js';
import './live.js';
import './marks.js';
import './mentions.js';
import './menus.js';
import './place.js';
import './players.js';
import './message-actions.js';
import './reload.js';
import './search.js';
import './sending.js';
import './tabs.js';
import './times.js';
import './typing.js';
import './waiting.js';
