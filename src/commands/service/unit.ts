import { dirname } from 'node:path';
import { SetupError } from '../../platform/setup-error.ts';

export interface Unit {
  user: string;
  /** Where `.env` is. */
  folder: string;
  node: string;
  program: string;
  cacheHome: string;
  writable: string[];
}

const SYSTEM_PATH = '/usr/local/bin:/usr/bin:/bin';

function literal(text: string): string {
  if (/\p{Cc}|[\\ ]$/u.test(text))
    throw new SetupError(`systemd cannot use the path ${JSON.stringify(text)}. Give it a plainer name.`);
  return text.replaceAll('%', '%%');
}

const quoted = (text: string): string => `"${literal(text).replace(/["\\]/g, '\\$&')}"`;

/** systemd fills in variables in a command's arguments, and nowhere else. */
const argument = (text: string): string => quoted(text).replaceAll('$', '$$$$');

export const folderLine = (folder: string): string => `WorkingDirectory=${literal(folder)}`;

/** The text of a systemd unit. Node compiles as it runs, which rules out MemoryDenyWriteExecute. */
export function unitText({ user, folder, node, program, cacheHome, writable }: Unit): string {
  // A private /tmp would hide whatever of ours is in the shared one.
  const usesTmp = [folder, node, program, ...writable].some((path) => /^(\/var)?\/tmp(\/|$)/.test(path));
  // With the dash, a backup disk that is unplugged does not keep the network from starting.
  const paths = [...writable, ...(usesTmp ? ['/tmp'] : [])].map((path) => quoted(`-${path}`));
  return `# Written by \`fakebook service install\`. Make changes with \`systemctl edit fakebook\`.
[Unit]
Description=Fakebook
Wants=network-online.target
After=network-online.target
StartLimitIntervalSec=0

[Service]
Type=exec
User=${literal(user)}
${folderLine(folder)}
Environment=${quoted(`PATH=${dirname(node)}:${SYSTEM_PATH}`)}
Environment=${quoted(`XDG_CACHE_HOME=${cacheHome}`)}
ExecStart=${quoted(node)} ${argument(program)} serve
SyslogIdentifier=fakebook
Restart=always
RestartSec=10
# Fakebook stops Caddy and Redis itself, once its requests have finished.
KillMode=mixed
# A photo decoder or an ffmpeg that runs out of memory is not the end of the network.
OOMPolicy=continue

# Ports 80 and 443, and no other privilege.
AmbientCapabilities=CAP_NET_BIND_SERVICE
CapabilityBoundingSet=CAP_NET_BIND_SERVICE
NoNewPrivileges=yes

ProtectSystem=strict
ProtectHome=read-only
ReadWritePaths=${paths.join(' ')}
PrivateTmp=${usesTmp ? 'no' : 'yes'}
UMask=0077

LockPersonality=yes
PrivateDevices=yes
ProtectClock=yes
ProtectControlGroups=yes
ProtectHostname=yes
ProtectKernelLogs=yes
ProtectKernelModules=yes
ProtectKernelTunables=yes
ProtectProc=invisible
# Netlink is how a program learns this machine's addresses.
RestrictAddressFamilies=AF_UNIX AF_INET AF_INET6 AF_NETLINK
RestrictNamespaces=yes
RestrictRealtime=yes
RestrictSUIDSGID=yes
SystemCallArchitectures=native
SystemCallFilter=@system-service @pkey
SystemCallErrorNumber=EPERM

[Install]
WantedBy=multi-user.target
`;
}
