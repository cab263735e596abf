import { defineErrors } from '../platform/errors.js';

export const mailError = defineErrors({
  'mail-not-set': [
    'invalid',
    'Mail needs GALLERY_SMTP_URL, GALLERY_MAIL_FROM and GALLERY_URL.',
    'english-only',
  ],
  'mail-address-invalid': ['invalid', 'No mail can be sent to an address of this form.'],
  'mail-refused': ['unprocessable', 'The mail server refused the mail: {reason}'],
  'mail-server-failed': ['unprocessable', 'The mail server could not be used: {reason}'],
  'mail-no-recipient': [
    'unprocessable',
    'Only a user who has an e-mail address and is not disabled can be invited.',
  ],
  'mail-catalog-behind': ['unavailable', 'The catalog is changing just now.', 'english-only'],
  'mail-record-busy': ['busy', 'Too many changes to the outbox at once.', 'english-only'],
  'unsubscribe-link-dead': ['not-found', 'This link names nobody who gets mail.', 'english-only'],
});
