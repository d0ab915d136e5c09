import type { Request } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { Subject } from '../../fakebook/model/report.ts';
import { form, type Handler } from '../forms.ts';
import { render } from '../render/page.ts';
import { commentId, conversationId, fields, idIn, memberId, optional, postId } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const reportForm = fields({ text: optional });

const subjects: Record<string, (req: Request) => Subject> = {
  '/posts/:post': (req) => ({ kind: 'post', postId: postId(req) }),
  '/posts/:post/comments/:comment': (req) => ({
    kind: 'comment',
    postId: postId(req),
    commentId: commentId(req),
  }),
  '/messages/:conversation/:number': (req) => ({
    kind: 'message',
    conversationId: conversationId(req),
    number: idIn(req, 'number'),
  }),
  '/users/:member': (req) => ({ kind: 'member', memberId: memberId(req) }),
};

export function reportRoutes(router: Router, { safety }: Fakebook): void {
  for (const [path, subjectOf] of Object.entries(subjects)) {
    const showForm: Handler = async (req, res) => {
      const evidence = await safety.reports.evidence(viewerOf(req), subjectOf(req));
      render(res, 'safety/report', { kind: subjectOf(req).kind, evidence, isSent: 'sent' in req.query });
    };

    router.get(`${path}/report`, showForm);

    router.post(
      `${path}/report`,
      form(async (req, res) => {
        await safety.reports.file(viewerOf(req), subjectOf(req), reportForm(req.body).text);
        res.redirect(303, `${req.path}?sent`);
      }, showForm),
    );
  }
}
