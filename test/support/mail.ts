import { until } from './wait.js';

export const mailEnv = (smtp) => ({
  GALLERY_SMTP_URL: smtp.url,
  GALLERY_MAIL_FROM: 'Family photos <photos@example.org>',
  GALLERY_NOTICE_DELAY_SECONDS: '1',
});

/** What the tests of mail do with a gallery. A user's address is their name at example.org. */
export function mailActions(gallery, smtp) {
  const { api } = gallery.admin;
  const outbox = async (name) => (await api('GET', '/mail')).outbox.filter(({ user }) => user === name);
  return {
    outbox,
    putUser: (name, fields = {}) => api('PUT', `/users/${name}`, { email: `${name}@example.org`, ...fields }),
    share: async (path, ...users) =>
      api('PUT', `/albums/${(await gallery.album(path)).id}/policy`, { users }),
    /** The user's next mail, once the outbox has it as sent. */
    async next(name) {
      const mail = await smtp.next(`${name}@example.org`);
      await until('the outbox has let it go', async () =>
        (await outbox(name)).every(({ givenUp }) => givenUp),
      );
      return mail;
    },
    failed: (name) =>
      until(`a mail to ${name} has failed`, async () =>
        (await outbox(name)).find(({ attempts }) => attempts > 0),
      ),
    askForLink: (email, headers = {}) =>
      gallery
        .stranger()
        .request('/auth/email', { method: 'POST', body: new URLSearchParams({ email }), headers }),
  };
}
