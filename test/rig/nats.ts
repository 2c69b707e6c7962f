import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { nkeys } from '@nats-io/transport-node';
import { execaSync } from 'execa';
import { onTestFinished } from 'vitest';
import { temporaryPath } from './folder.ts';

/** A real NATS server with JetStream, on a free loopback port. A restart keeps the port and the files. */
export async function natsServer(config = '') {
  const file = temporaryPath('nats.conf');
  const folder = dirname(file);
  writeFileSync(file, config);
  let port = '-1';
  let kill = async () => {};
  const start = async () => {
    const server = spawn('nats-server', ['-c', file, '-js', '-sd', folder, '-a', '127.0.0.1', '-p', port], {
      // Debian installs nats-server in a folder that is not on an ordinary user's PATH.
      env: { PATH: `${process.env.PATH}:/usr/sbin` },
    });
    const exited = once(server, 'exit');
    kill = async () => {
      server.kill('SIGKILL');
      await exited;
    };
    let log = '';
    await new Promise((resolve, reject) => {
      server.stderr.on('data', (chunk) => {
        log += chunk;
        if (log.includes('Server is ready')) resolve(undefined);
      });
      exited.then(() => reject(new Error(log)), reject);
    });
    port = /client connections on 127\.0\.0\.1:(\d+)/.exec(log)[1];
  };
  onTestFinished(() => kill());
  await start();
  return { url: `nats://127.0.0.1:${port}`, folder, start, kill: () => kill() };
}

/** A self-signed certificate for loopback, and the server's settings for it. */
export function certificate() {
  const cert = temporaryPath('cert.pem');
  const key = `${cert}.key`;
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost -addext'.split(' ');
  execaSync('openssl', [...request, 'subjectAltName=DNS:localhost,IP:127.0.0.1', '-keyout', key, '-out', cert]);
  return { cert, config: `tls { cert_file: "${cert}", key_file: "${key}" }\n` };
}

/**
 * Creates a NATS operator, account and user. Returns the user's .creds file, and settings for a server that requires
 * it.
 */
export function credentials() {
  const [operator, system, account] = [nkeys.createOperator(), nkeys.createAccount(), nkeys.createAccount()];
  const user = nkeys.createUser();
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const limits = { ...unlimited, conn: -1, mem_storage: -1, disk_storage: -1, streams: -1, consumer: -1 };
  const block = (title, text) => `-----BEGIN ${title}-----\n${text}\n------END ${title}------\n\n`;
  const creds = temporaryPath('user.creds');
  const seed = Buffer.from(user.getSeed()).toString();
  writeFileSync(
    creds,
    block('NATS USER JWT', jwt(account, user, { type: 'user', ...unlimited })) + block('USER NKEY SEED', seed),
  );
  const config = `operator: "${jwt(operator, operator, { type: 'operator' })}"
    system_account: ${system.getPublicKey()}
    resolver: MEMORY
    resolver_preload {
      ${system.getPublicKey()}: "${jwt(operator, system, { type: 'account' })}"
      ${account.getPublicKey()}: "${jwt(operator, account, { type: 'account', limits })}"
    }\n`;
  return { creds, seed, config };
}

function jwt(issuer, subject, nats) {
  const claims = { iat: 1, iss: issuer.getPublicKey(), sub: subject.getPublicKey(), nats: { ...nats, version: 2 } };
  const signed = [{ typ: 'JWT', alg: 'ed25519-nkey' }, claims]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  return `${signed}.${Buffer.from(issuer.sign(Buffer.from(signed))).toString('base64url')}`;
}
