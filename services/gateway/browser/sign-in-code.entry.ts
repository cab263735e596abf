import { enhanceCopy } from './admin/copy.js';

enhanceCopy(document);
