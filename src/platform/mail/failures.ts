/** What nodemailer, or Node beneath it, says of a failure. */
interface Failure {
  message?: string;
  code?: string;
  originalCode?: string;
  responseCode?: number;
  command?: string;
}

/** Tried in turn against a failure's codes, its SMTP command and, if they are not the server's, its words. */
const CAUSES: [sign: RegExp, cause: string][] = [
  [/EDNS|ENOTFOUND|EAI_AGAIN/, "The mail server's name was not found in DNS. Check the host in SMTP_URL."],
  [
    /CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/,
    "The mail server's certificate is out of date. Renew it, or check this machine's clock.",
  ],
  [
    /ALTNAME/,
    "The mail server's certificate is for another name. Use the host name that is on it in SMTP_URL.",
  ],
  [
    /CERT|SELF_SIGNED|UNABLE_TO_VERIFY|certificate/,
    "The mail server's certificate is not trusted. If it is your own, give its file as NODE_EXTRA_CA_CERTS in the environment.",
  ],
  [
    /WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG|wrong version number/,
    'The mail server does not start with TLS on that port. In SMTP_URL, use smtp:// with port 587, or smtps:// with port 465.',
  ],
  [
    /Greeting never received/,
    'The mail server sent no greeting, so that port may expect TLS. In SMTP_URL, use smtps:// with port 465, or smtp:// with port 587.',
  ],
  [
    /ETLS|ERR_SSL/,
    'The mail server and Fakebook could not agree on TLS. Check the port in SMTP_URL, and that the server offers TLS 1.2 or newer.',
  ],
  [
    /ECONNREFUSED/,
    'The mail server refused the connection. Check the host and port in SMTP_URL, and that the server is running.',
  ],
  [
    /ETIMEDOUT|UNREACH|pool was closed/,
    'The mail server did not answer. Check the host and port in SMTP_URL: many hosting firms block ports 25, 465 and 587.',
  ],
  [
    /\b4\d\d\b/,
    'The mail server is busy, or limits how much it takes. If this lasts, lower maxConnections or rateLimit in SMTP_URL.',
  ],
  [
    /EAUTH/,
    'The mail server refused the login. Check the user name and password in SMTP_URL: some providers want an app password.',
  ],
  [/ENOAUTH|\b530\b/, 'The mail server wants a login, or TLS. Put a user name and password in SMTP_URL.'],
  [
    /MAIL FROM/,
    'The mail server refused the sender. Set MAIL_FROM to an address that this account may send from.',
  ],
  [
    /RCPT TO/,
    'The mail server refused the recipient. The address may not exist, or the server may want a login in SMTP_URL.',
  ],
  [
    /EMESSAGE|DATA/,
    'The mail server refused the mail, perhaps as spam. Check that this account may send from MAIL_FROM.',
  ],
  [/\b5\d\d\b/, 'The mail server turned this machine away. Check SMTP_URL, and whom the server lets in.'],
  [/EPROTOCOL/, 'What answered is not a mail server for sending. Check the port in SMTP_URL.'],
  [
    /ECONNECTION|ECONNRESET|EPIPE/,
    'The mail server closed the connection. Check the port in SMTP_URL: smtps:// goes with 465, and smtp:// with 587.',
  ],
];

export const isTimeout = (error: unknown): boolean => (error as Failure).code === 'ETIMEDOUT';

/** A server's own words may quote the address or the mail, and a job's error is logged and kept, so they are left out. */
export function explainFailure(error: unknown): string {
  const { message = '', code, originalCode, responseCode, command } = error as Failure;
  const codes = [code, originalCode, responseCode].filter(Boolean).join(' ');
  // The digits of an address or a port must not pass for a reply's code.
  const words = responseCode || code === 'EPROTOCOL' ? '' : message.replace(/\d/g, '');
  const signs = `${codes} ${command} ${words}`;
  const cause =
    CAUSES.find(([sign]) => sign.test(signs))?.[1] ??
    'The mail server did not take the mail. Check SMTP_URL and MAIL_FROM.';
  return codes ? `${cause} (${codes})` : cause;
}
