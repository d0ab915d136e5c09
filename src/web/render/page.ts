import { randomUUID } from 'node:crypto';
import type { Request, Response } from 'express';
import { type Account, zoneOf } from '../../fakebook/model/account.ts';
import type { Badges } from '../../fakebook/people/sessions.ts';
import type { NetworkSettings } from '../../fakebook/storage/network-settings.ts';
import type { RefusedForm } from '../forms.ts';
import { sessionIn } from '../request/viewer.ts';
import { Clock } from './clock.ts';
import { FragmentAssembler, PLACEHOLDERS } from './fragments.ts';
import { type Site, siteOf } from './site.ts';
import { takeUndoOffer } from './undo-offer.ts';
import type { ViewData, ViewName } from './view-data/index.ts';

/** What one form on a page shows: nothing, or what was typed into it and why that was refused. */
export type FormState = Pick<RefusedForm, 'values' | 'lists' | 'message' | 'field'>;

const UNTOUCHED: FormState = { values: {} };

/** What every template of one response can see, as `page`. */
export class PageContext {
  readonly site: Site;
  readonly networkName: string;
  /** Undefined if the request failed before the settings were read. */
  readonly network?: NetworkSettings;
  readonly isFamily: boolean;
  readonly viewer?: Account;
  /** Sent with this page's forms. Empty for a visitor. */
  readonly viewerId: string;
  readonly isAdmin: boolean;
  /** Whether the viewer can log in through the network's provider. */
  readonly isLinked: boolean;
  readonly isFresh: boolean;
  readonly mayInvite: boolean;
  readonly needsSetUp: boolean;
  readonly badges?: Badges;
  readonly path: string;
  /** Where in a list this page starts. Undefined on the first page. */
  readonly cursor?: string;
  readonly zone: string;
  readonly clock: Clock;
  readonly refused?: RefusedForm;
  /** Sent with this page's forms, so that a double click makes one post. */
  readonly submission = randomUUID().slice(-12);
  /** When the request came. Whatever changed after that may be missing from the page. */
  readonly readAt: number;
  private readonly assembler: FragmentAssembler;
  /** A template sets these two, and the layout reads them. */
  title = '';
  section = '';

  constructor(req: Request, res: Response) {
    const session = sessionIn(req);
    this.site = siteOf(req);
    this.network = res.locals.network as NetworkSettings | undefined;
    this.networkName = this.network?.name ?? this.site.name;
    this.isFamily = this.network?.kind === 'family';
    this.isAdmin = session?.isAdmin ?? false;
    this.isLinked = Boolean(this.site.provider && this.site.provider.issuer === session?.account.issuer);
    this.isFresh = session?.isFresh ?? false;
    this.mayInvite = this.isAdmin || Boolean(session && this.network?.membersMayInvite);
    this.needsSetUp = this.isAdmin && !this.network?.isSetUp;
    this.viewer = session?.account;
    this.viewerId = String(session?.account.id ?? '');
    this.badges = session?.badges;
    this.path = req.path;
    this.assembler = new FragmentAssembler(this.site.fragments);
    this.cursor = typeof req.query.before === 'string' ? req.query.before : undefined;
    this.readAt = Number(res.locals.receivedAt);
    this.zone = zoneOf(this.viewer ?? {});
    this.clock = Clock.in(this.zone);
    this.refused = res.locals.refused as RefusedForm | undefined;
  }

  /**
   * Like `partial`, but rendered only once for each `key`, which must name all that the view shows. Such a view
   * cannot itself use `cached`.
   */
  cached(view: string, key: string | undefined, data: object = {}): string {
    const { templates } = this.site;
    if (key === undefined || this.refused) return templates.render(view, data, this);
    return this.assembler.place(`${view} ${key}`, () =>
      templates.render(view, data, Object.assign(Object.create(this), PLACEHOLDERS)),
    );
  }

  /** The bytes to send for HTML that this page's templates made. */
  bytesOf(html: string): Buffer {
    return this.assembler.finish(html, this);
  }

  /** The state of the form that is sent to `action`. Where several are, the first to ask takes it. */
  form(action: string): FormState {
    if (this.refused?.action !== action || this.refused.isShown) return UNTOUCHED;
    this.refused.isShown = true;
    return this.refused;
  }
}

/** Answers with `views/<view>.ejs` inside the layout. */
export function render<View extends ViewName>(res: Response, view: View, data: ViewData[View]): void {
  const page = new PageContext(res.req, res);
  const { templates } = page.site;
  const content = templates.render(view, data, page);
  const trashedId = page.viewer && takeUndoOffer(res);
  res.type('html').send(page.bytesOf(templates.render('layout', { content, trashedId }, page)));
}
