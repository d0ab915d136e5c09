import { wording } from './wording.js';

const LONGEST_WAIT_MS = 30_000;

/** Whose page this is. In another tab someone else may have logged in, and the server then refuses. */
export const memberHeader = () => ({ 'Fakebook-Member': document.body.dataset.member });

/** Why a form was not accepted, from the answer's status and body. */
export function refusalIn(status, body) {
  try {
    return JSON.parse(body);
  } catch {
    return { message: { 0: wording.offline, 413: wording.tooLargeToSend }[status] ?? wording.failed };
  }
}

/** The server was not reached, or a proxy answered in its place. */
export const isUnanswered = (status, body) => status === 0 || (status >= 502 && !body.startsWith('{'));

function bodyOf({ fields, isMultipart }) {
  const body = isMultipart ? new FormData() : new URLSearchParams();
  for (const [name, value] of fields) body.append(name, value);
  return body;
}

/** Sends a form's data. It resolves whatever happens. fetch would do, but cannot say how much it has sent. */
export function post(send, progress) {
  const { action, shown, headers, files } = send;
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.open('POST', action);
    if (files.length === 0) request.timeout = LONGEST_WAIT_MS;
    request.setRequestHeader('Accept', 'text/vnd.turbo-stream.html, text/html');
    for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
    if (shown !== undefined) request.setRequestHeader('Fakebook-Shown', shown);
    if (progress && send.fields.some(([, value]) => value.name)) {
      request.upload.onprogress = ({ loaded, total }) => progress.setAttribute('value', loaded / total);
      // All sent: the server is now making the sizes.
      request.upload.onload = () => progress.removeAttribute('value');
    }
    request.onloadend = () => {
      const { status, response, responseURL } = request;
      if (status === 0 || status >= 400)
        resolve({
          status,
          refusal: refusalIn(status, response),
          isUnanswered: isUnanswered(status, response),
        });
      else if (request.getResponseHeader('Content-Type')?.includes('turbo-stream'))
        resolve({ streams: response });
      else resolve({ location: responseURL });
    };
    request.send(bodyOf(send));
  });
}
