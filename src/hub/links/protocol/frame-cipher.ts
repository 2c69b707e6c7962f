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
  /**
   * The names of the other hosts that the sender knows. The stream may have dropped their own claims to those names.
   */
  taken: z.array(z.string()).optional(),
});

/** What a frame holds once decrypted: consecutive parts from its sender's outbox. */
export type Packet = z.infer<typeof packet>;

export function newRoomKey(): string {
  return randomBytes(32).toString('base64url');
}

export function newSigningKey(): string {
  return generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
}

/** The room's public name, which reveals nothing about its key. */
export function roomNameOf(roomKey: string): string {
  return derive(roomKey, Buffer.alloc(0), 'colab room', 16).toString('hex');
}

export function fingerprintOf(publicKey: string): string {
  return createHash('sha256').update(publicKey).digest('hex').slice(0, 32);
}

/**
 * Turns packets into frames and back. A packet is signed with its host's key and then encrypted with the room's, so
 * that nobody outside the room can even see who signed it.
 */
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
    const signature = sign(null, this.#bytesToSign(content), this.#signingKey);
    const salt = randomBytes(SALT_BYTES);
    const cipher = createCipheriv(CIPHER, ...this.#keyAndNonce(salt));
    return Buffer.concat([salt, cipher.update(signature), cipher.update(content), cipher.final(), cipher.getAuthTag()]);
  }

  /**
   * Undefined unless the frame is for this room and is signed by the key that it names. The caller must check whose key
   * that is.
   */
  decrypt(frame: Uint8Array): Packet | undefined {
    try {
      const [key, nonce] = this.#keyAndNonce(frame.subarray(0, SALT_BYTES));
      const decipher = createDecipheriv(CIPHER, key, nonce, { authTagLength: TAG_BYTES });
      decipher.setAuthTag(frame.subarray(-TAG_BYTES));
      const plain = Buffer.concat([decipher.update(frame.subarray(SALT_BYTES, -TAG_BYTES)), decipher.final()]);
      const [signature, content] = [plain.subarray(0, SIGNATURE_BYTES), plain.subarray(SIGNATURE_BYTES)];
      const opened = packet.parse(parseBoundedJson(content.toString()));
      const signer = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x: opened.key } });
      return verify(null, this.#bytesToSign(content), signer, signature) ? opened : undefined;
    } catch {
      return undefined;
    }
  }

  // The signature covers the room's name, so that a signed packet cannot be replayed in another room.
  #bytesToSign(content: Buffer): Buffer {
    return Buffer.concat([Buffer.from(this.room), content]);
  }

  // Each frame has its own key, since random nonces under one key would limit how many frames a room may send.
  #keyAndNonce(salt: Uint8Array): [Buffer, Buffer] {
    const bytes = derive(this.#roomKey, salt, 'colab frame 1', 44);
    return [bytes.subarray(0, 32), bytes.subarray(32)];
  }
}

function derive(roomKey: string, salt: Uint8Array, purpose: string, length: number): Buffer {
  return Buffer.from(hkdfSync('sha256', Buffer.from(roomKey, 'base64url'), salt, purpose, length));
}
