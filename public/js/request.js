import { wording } from './wording.js';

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

/** Sends a form's data. It resolves whatever happens. fetch would do, but cannot say how much it has sent. */
export function post({ action, body, shown, headers }, progress) {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.open('POST', action);
    request.setRequestHeader('Accept', 'text/vnd.turbo-stream.html, text/html');
    for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
    if (shown !== undefined) request.setRequestHeader('Fakebook-Shown', shown);
    if (progress) {
      request.upload.onprogress = ({ loaded, total }) => progress.setAttribute('value', loaded / total);
      // All sent: the server is now making the sizes.
      request.upload.onload = () => progress.removeAttribute('value');
    }
    request.onloadend = () => {
      const { status, response, responseURL } = request;
      if (status === 0 || status >= 400) resolve({ refusal: refusalIn(status, response) });
      else if (request.getResponseHeader('Content-Type')?.includes('turbo-stream'))
        resolve({ streams: response });
      else resolve({ location: responseURL });
    };
    request.send(body);
  });
}
