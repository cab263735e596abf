import { readFile } from 'node:fs/promises';
import { CredentialProvider } from 'minio/dist/esm/CredentialProvider.mjs';
import { Credentials } from 'minio/dist/esm/Credentials.mjs';
import { platformError } from '../../error-codes.js';

/** A signed URL dies with its keys, so they are renewed while they still outlast one. */
const RENEW_BEFORE_MS = 11 * 60_000;

/**
 * Exchanges a pod's token for keys (IRSA). The client's own provider is not used: without these variables
 * it would call the cloud's metadata address.
 */
export class WebIdentity extends CredentialProvider {
  readonly #exchange: () => Promise<Response>;
  #current: Promise<Credentials> | undefined;
  #renewAt = 0;

  constructor(endpoint: URL, timeoutMs: number) {
    super({ accessKey: '', secretKey: '' });
    const { AWS_WEB_IDENTITY_TOKEN_FILE: tokenFile, AWS_ROLE_ARN: role } = process.env;
    if (!tokenFile || !role) {
      throw platformError('web-identity-not-set');
    }
    this.#exchange = async () =>
      fetch(endpoint, {
        method: 'POST',
        redirect: 'error',
        signal: AbortSignal.timeout(timeoutMs),
        body: new URLSearchParams({
          Action: 'AssumeRoleWithWebIdentity',
          Version: '2011-06-15',
          RoleArn: role,
          RoleSessionName: 'vitrine',
          // The file is replaced as its token nears its end.
          WebIdentityToken: (await readFile(tokenFile, 'utf8')).trim(),
        }),
      });
  }

  async #renew(): Promise<Credentials> {
    const response = await this.#exchange();
    const xml = await response.text();
    const field = (name: string): string => new RegExp(`<${name}>([^<]*)<`).exec(xml)?.[1] ?? '';
    const [accessKey, secretKey] = [field('AccessKeyId'), field('SecretAccessKey')];
    if (!response.ok || !accessKey || !secretKey) {
      throw new Error(`The web identity was refused with status ${response.status}: ${field('Code')}`);
    }
    this.#renewAt = Math.max(Date.parse(field('Expiration')) - RENEW_BEFORE_MS || 0, Date.now() + 30_000);
    return new Credentials({ accessKey, secretKey, sessionToken: field('SessionToken') });
  }

  override getCredentials(): Promise<Credentials> {
    if (this.#current && Date.now() < this.#renewAt) return this.#current;
    this.#renewAt = Infinity;
    this.#current = this.#renew().catch((error: unknown) => {
      this.#renewAt = 0;
      throw error;
    });
    return this.#current;
  }
}
