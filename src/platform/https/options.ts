export interface HttpsOptions {
  /** In lower-case ASCII. */
  domain: string;
  /** The origin that members open. Its port may be a router's, which forwards to `httpsPort`. */
  origin: string;
  /** Where Caddy listens. Unset: everywhere. */
  host?: string;
  httpPort: number;
  httpsPort: number;
  /** The directory of the one certificate authority that is asked. */
  acmeUrl: string;
  /** PEM certificates to trust when speaking to that authority. */
  acmeRoot?: string;
}
