import {
  createCipheriv,
  createDecipheriv,
  createHash,
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  hkdfSync,
  type KeyObject,
  randomBytes,
  sign,
  verify,
} from 'node:crypto';
import * as z from 'zod';
import { parseBoundedJson } from '../../../lib/text/json-scanner.ts';
import { hostName } from './payloads.ts';

const CIPHER = 'aes-256-gcm';
const [SALT_BYTES, TAG_BYTES, SIGNATURE_BYTES] = [24, 16, 64];

const packet = z.object({
  host: hostName,
  key: z.base64url().length(43),
  parts: z.array(z.object({ seq: z.int().min(1), last: z.boolean(), data: z.string() })),
  /** The other hosts that its sender knows, whose own frames the stream may have dropped. */
  taken: z.array(z.string()).optional(),
});

/** What a frame holds: a run of its sender's outbox. */
export type Packet = z.infer<typeof packet>;

export function newRoomKey(): string {
  return randomBytes(32).toString('base64url');
}

export function newSigningKey(): string {
  return generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
}

/** The room's public name, which tells nothing of its key. */
export function roomNameOf(roomKey: string): string {
  return derive(roomKey, Buffer.alloc(0), 'colab room', 16).toString('hex');
}

export function fingerprintOf(publicKey: string): string {
  return createHash('sha256').update(publicKey).digest('hex').slice(0, 32);
}

/** Signs as one host, then encrypts for the room, so that not even the signer shows from outside. */
export class FrameCipher {
  readonly room: string;
  readonly publicKey: string;
  readonly #roomKey: string;
  readonly #signingKey: KeyObject;

  constructor({ roomKey, signingKey }: { roomKey: string; signingKey: string }) {
    this.room = roomNameOf(roomKey);
    this.#roomKey = roomKey;
    this.#signingKey = createPrivateKey(signingKey);
    this.publicKey = createPublicKey(this.#signingKey).export({ format: 'jwk' }).x ?? '';
  }

  encrypt(host: string, parts: Packet['parts'], taken?: string[]): Buffer {
    const content = Buffer.from(JSON.stringify({ host, key: this.publicKey, parts, taken }));
    const signature = sign(null, this.#signed(content), this.#signingKey);
    const salt = randomBytes(SALT_BYTES);
    const cipher = createCipheriv(CIPHER, ...this.#keyAndNonce(salt));
    return Buffer.concat([salt, cipher.update(signature), cipher.update(content), cipher.final(), cipher.getAuthTag()]);
  }

  /** Undefined unless it is for this room and signed by the key that it names. Whose key that is, the caller checks. */
  decrypt(frame: Uint8Array): Packet | undefined {
    try {
      const [key, nonce] = this.#keyAndNonce(frame.subarray(0, SALT_BYTES));
      const decipher = createDecipheriv(CIPHER, key, nonce, { authTagLength: TAG_BYTES });
      decipher.setAuthTag(frame.subarray(-TAG_BYTES));
      const plain = Buffer.concat([decipher.update(frame.subarray(SALT_BYTES, -TAG_BYTES)), decipher.final()]);
      const [signature, content] = [plain.subarray(0, SIGNATURE_BYTES), plain.subarray(SIGNATURE_BYTES)];
      const opened = packet.parse(parseBoundedJson(content.toString()));
      const signer = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x: opened.key } });
      return verify(null, this.#signed(content), signer, signature) ? opened : undefined;
    } catch {
      return undefined;
    }
  }

  // With the room in it, a signed packet cannot be moved to another.
  #signed(content: Buffer): Buffer {
    return Buffer.concat([Buffer.from(this.room), content]);
  }

  // A key for each frame, since random nonces under one key limit how many frames a room may send.
  #keyAndNonce(salt: Uint8Array): [Buffer, Buffer] {
    const bytes = derive(this.#roomKey, salt, 'colab frame 1', 44);
    return [bytes.subarray(0, 32), bytes.subarray(32)];
  }
}

function derive(roomKey: string, salt: Uint8Array, purpose: string, length: number): Buffer {
  return Buffer.from(hkdfSync('sha256', Buffer.from(roomKey, 'base64url'), salt, purpose, length));
}
