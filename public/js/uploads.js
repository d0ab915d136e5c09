// fetch cannot report how much it has sent, so a form with files goes by XMLHttpRequest.
import { element, on } from './dom.js';
import { wording } from './wording.js';

function asResponse(request) {
  const headers = { 'Content-Type': request.getResponseHeader('Content-Type') };
  const response = new Response(request.response, { status: request.status, headers });
  return Object.defineProperties(response, {
    url: { value: request.responseURL },
    redirected: { value: request.responseURL !== request.sentTo },
  });
}

function send(url, { headers, body }, progress) {
  return new Promise((resolve, reject) => {
    const request = Object.assign(new XMLHttpRequest(), { sentTo: url.href });
    request.open('POST', url);
    for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded, total }) => progress.setAttribute('value', loaded / total);
    // All sent: the server is now making the sizes.
    request.upload.onload = () => progress.removeAttribute('value');
    request.onload = () => resolve(asResponse(request));
    request.onerror = () => reject(new TypeError('The upload failed'));
    request.send(body);
  });
}

let underWay = 0;

on('turbo:before-fetch-request', 'form[enctype]', ({ detail }, form) => {
  const { url, fetchOptions } = detail;
  if (![...fetchOptions.body.values()].some((value) => value instanceof File && value.name)) return;
  const progress = element('progress', {
    value: 0,
    'aria-label': wording.uploading,
    'data-turbo-temporary': '',
  });
  form.append(progress);
  underWay++;
  const response = send(url, fetchOptions, progress).finally(() => {
    underWay--;
    progress.remove();
  });
  detail.fetchRequest = { response };
});

addEventListener('beforeunload', (event) => underWay > 0 && event.preventDefault());
