import { createHash, randomBytes, scrypt } from 'node:crypto';
import PQueue from 'p-queue';
import { sameSecret } from '../../platform/secrets.js';
import { accessError } from '../error-codes.js';

const MAX_PASSWORD_LENGTH = 1000;
const MAX_WAITING = 32;
/** N, r and p: 16 MiB a hash. Each hash records its own, so they can rise later. */
const COST = [2 ** 14, 8, 5];

/** scrypt runs on the threads that also read files, so guesses get one of them and no more. */
const hashing = new PQueue({ concurrency: 1 });

/** Tokens are random and long, so a fast hash without salt is enough. */
export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('base64url');
}

/** Who waits for a hash. */
export interface HashCaller {
  /** Of two that wait, the one with fewer other hashes in the queue goes first. */
  key: string;
  /** A hash whose caller has given up by the time its turn comes is not made. */
  signal?: AbortSignal;
}

/** The key of each hash that waits or runs. */
const queuedKeys: string[] = [];

function runScrypt(password: string, salt: string, [N, r, p]: number[]): Promise<string> {
  return new Promise((resolve, reject) => {
    // Phones add a space after a word, and keyboards differ in how they write accents.
    scrypt(password.normalize('NFKC').trim(), salt, 32, { N, r, p }, (error, key) =>
      error ? reject(error) : resolve(key.toString('base64url')),
    );
  });
}

async function derive(
  password: string,
  salt: string,
  cost: number[],
  { key, signal }: HashCaller,
): Promise<string> {
  if (password.length > MAX_PASSWORD_LENGTH) {
    throw accessError('password-too-long');
  }
  if (hashing.size >= MAX_WAITING) {
    throw accessError('too-many-passwords-waiting');
  }
  const priority = -queuedKeys.filter((other) => other === key).length;
  queuedKeys.push(key);
  try {
    // The queue's own `signal` option would start the next hash while an abandoned one still runs.
    return await hashing.add(
      () => {
        if (signal?.aborted) throw accessError('password-not-checked');
        return runScrypt(password, salt, cost);
      },
      { priority },
    );
  } finally {
    queuedKeys.splice(queuedKeys.indexOf(key), 1);
  }
}

export async function hashPassword(password: string): Promise<string> {
  if (password.trim() === '') throw accessError('password-blank');
  const salt = randomBytes(16).toString('base64url');
  return ['scrypt', COST.join(), salt, await derive(password, salt, COST, { key: 'admin' })].join('$');
}

export async function passwordMatches(password: string, hash: string, caller: HashCaller): Promise<boolean> {
  const [, cost = '', salt = '', key = ''] = hash.split('$');
  return sameSecret(await derive(password, salt, cost.split(',').map(Number), caller), key);
}
