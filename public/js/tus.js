// One try at sending a file by the tus protocol. This is loaded with the first upload.
import { Upload } from 'tus-js-client';
import { memberHeader } from './request.js';

/** Small enough for the proxies that limit a request's size. */
const CHUNK_BYTES = 16 * 2 ** 20;
/** A connection that has dropped may never say so. */
const STALLED_AFTER_MS = 45_000;

/** Resolves to nothing once all is sent, and otherwise to the answer that stopped it. No answer has the status 0. */
export function sendByTus(file, { field, url, signal, onUrl, onProgress }) {
  return new Promise((resolve) => {
    let answer = { status: 0, body: '' };
    let watchdog;

    function end(result) {
      clearTimeout(watchdog);
      signal.removeEventListener('abort', stop);
      resolve(result);
    }

    function stop() {
      upload.abort();
      end(answer);
    }

    function watch() {
      clearTimeout(watchdog);
      watchdog = setTimeout(stop, STALLED_AFTER_MS);
    }

    const upload = new Upload(file, {
      endpoint: new URL('/uploads', location.href).href,
      uploadUrl: url,
      headers: memberHeader(),
      metadata: { filename: file.name, field },
      chunkSize: CHUNK_BYTES,
      retryDelays: null,
      storeFingerprintForResuming: false,
      onUploadUrlAvailable: () => onUrl(upload.url),
      onProgress(sent) {
        watch();
        onProgress(sent);
      },
      // Left alone, the library takes any error for a lost upload, and starts from the first byte.
      onAfterResponse(_request, response) {
        if (response.getStatus() < 400) return;
        answer = { status: response.getStatus(), body: response.getBody() };
        throw new Error('The upload was not accepted.');
      },
      onSuccess: () => end(),
      onError: () => end(answer),
    });
    signal.addEventListener('abort', stop);
    watch();
    upload.start();
  });
}
