import { readFileSync } from 'node:fs';
import ejs, { type TemplateFunction } from 'ejs';
import { packagePath } from '../../platform/package.ts';
import { escapeHtml } from '../../platform/text/html.ts';
import { paths } from '../paths.ts';
import * as show from './view-helpers.ts';

/** The opening tag of a form that is posted. The `>` that ends a piece of EJS does not end it. */
const POSTED_FORM = /<form (?=.*method="post")(?:<%.*?%>|[^<>])*>/g;

/** Adds the viewer's id to each form, for `membersOnly` to check. It is done here so that no view can forget. */
export const signForms = (source: string): string =>
  source.replace(POSTED_FORM, '$&<input type="hidden" name="pageOf" value="<%= page.viewerId %>">');

/**
 * The EJS files of `views/`, each compiled once. A template sees five names: `data` (its arguments), `page`
 * (the request's `PageContext`), `partial(name, data)`, `paths` and `show`.
 */
export class Templates {
  private readonly compiled = new Map<string, TemplateFunction>();

  render(name: string, data: object, page: object): string {
    const partial = (inner: string, innerData: object = {}): string =>
      this.template(inner)({ data: innerData, page, partial, paths, show });
    return partial(name, data);
  }

  private template(name: string): TemplateFunction {
    let template = this.compiled.get(name);
    if (!template) {
      const filename = packagePath(`views/${name}.ejs`);
      template = ejs.compile(signForms(readFileSync(filename, 'utf8')), {
        filename,
        strict: true,
        rmWhitespace: true,
        compileDebug: false,
        destructuredLocals: ['data', 'page', 'partial', 'paths', 'show'],
        escape: (value: unknown) =>
          typeof value === 'number' ? String(value) : escapeHtml(String(value ?? '')),
        // The locals are our own object, so EJS need not copy them for each call. Its types lack this option.
        ...{ unsafePrototypeLocals: true },
      });
      this.compiled.set(name, template);
    }
    return template;
  }
}
