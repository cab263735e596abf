/** Set by `npm run test:thorough`, which has no limit of time. Random tests then take more samples. */
export const THOROUGH = process.env.TEST_THOROUGH === '1';
