import { generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { drain, listen } from '../../services/platform/http-port.js';
import { loadSettings } from '../../services/platform/settings/load.js';
import { openPhotoStorage } from '../../services/platform/storage/open.js';
import { photoStorageSettings } from '../../services/platform/storage/settings.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { describeWith } from '../support/servers/describe-with.js';
import { S3 } from '../support/servers/programs.js';
import { startS3 } from '../support/servers/s3.js';
import { bytesAt, listAll } from './storage-contract.js';

const ROLE = 'arn:aws:iam::role/Gallery';
const allow = (statement) => ({ Version: '2012-10-17', Statement: [{ Effect: 'Allow', ...statement }] });

function tokenService(issuer) {
  const signingKey = randomBytes(32).toString('base64');
  const trustPolicy = allow({ Principal: { Federated: '*' }, Action: ['sts:AssumeRoleWithWebIdentity'] });
  return {
    sts: { tokenDuration: '1h', maxSessionLength: '12h', issuer: 'seaweedfs-sts', signingKey },
    providers: [
      { name: 'pods', type: 'oidc', enabled: true, config: { issuer, clientId: 'sts', jwksUri: issuer } },
    ],
    policies: [{ name: 'read', document: allow({ Action: ['s3:Get*', 's3:List*'], Resource: ['*'] }) }],
    roles: [{ roleName: 'Gallery', roleArn: ROLE, attachedPolicies: ['read'], trustPolicy }],
  };
}

describeWith([S3], 'S3 with a web identity', () => {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const keys = [{ ...publicKey.export({ format: 'jwk' }), kid: 'one', alg: 'RS256', use: 'sig' }];
  const keyServer = createServer((_request, response) => response.end(JSON.stringify({ keys })));
  let issuer, s3, folder;

  beforeAll(async () => {
    folder = temporaryFolder();
    issuer = `http://127.0.0.1:${await listen(keyServer, '127.0.0.1', 0, 'another port')}`;
    s3 = await startS3({ iam: tokenService(issuer) });
    Object.assign(process.env, { AWS_ROLE_ARN: ROLE, AWS_WEB_IDENTITY_TOKEN_FILE: join(folder, 'token') });
  });
  afterAll(async () => {
    await Promise.all([s3?.stop(), drain(keyServer, 0)]);
    removeFolder(folder);
  });

  function writeToken(lifeSeconds) {
    const now = Math.floor(Date.now() / 1000);
    const claims = { iss: issuer, sub: 'gateway', aud: 'sts', iat: now - 7200, exp: now + lifeSeconds };
    const signed = [{ alg: 'RS256', typ: 'JWT', kid: 'one' }, claims]
      .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
      .join('.');
    writeFileSync(
      join(folder, 'token'),
      `${signed}.${sign('sha256', Buffer.from(signed), privateKey).toString('base64url')}\n`,
    );
  }

  test("an expired token is named as the cause, and the pod's next one opens the bucket", async () => {
    await s3.library().put({ 'a+b.jpg': 'bytes' });
    const photos = await openPhotoStorage(
      loadSettings(photoStorageSettings, {
        GALLERY_PHOTO_STORAGE: 's3://photos',
        GALLERY_S3_ENDPOINT: s3.endpoint,
        GALLERY_S3_STS_ENDPOINT: s3.endpoint,
        GALLERY_S3_WEB_IDENTITY: 'true',
      }),
    );
    writeToken(-3600);
    await expect(photos.check()).rejects.toThrow('web identity was refused');
    writeToken(3600);
    expect((await listAll(photos)).keys).toEqual(['a+b.jpg']);
    expect(String(await bytesAt(await photos.locate('a+b.jpg')))).toBe('bytes');
  });
});
