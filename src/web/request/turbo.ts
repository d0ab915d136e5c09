import type { Request } from 'express';

export const TURBO_STREAM = 'text/vnd.turbo-stream.html';

/** Whether a script sent this request, and so can show a refusal without leaving its page. */
export const isFromScript = (req: Request): boolean => req.get('Accept')?.includes(TURBO_STREAM) ?? false;

/** Whether the script wants part of its page back, in place of a redirect or a whole page. */
export const isInPlace = (req: Request): boolean =>
  isFromScript(req) && req.get('Fakebook-Shown') !== undefined;
