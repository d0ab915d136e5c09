// Shared by all tabs: a browser allows only six connections to a site, and a stream each would use them up.
import { Connection } from './connection.js';

const connection = new Connection();

self.addEventListener('connect', ({ ports: [port] }) => {
  const tell = (event) => port.postMessage(event);
  port.onmessage = ({ data }) => (data.isWaking ? connection.wake() : connection.watch(tell, data.postIds));
});
