// Browsers have service workers only on https and localhost. The site works without one.
navigator.serviceWorker?.register('/service-worker.js').catch(() => {});
