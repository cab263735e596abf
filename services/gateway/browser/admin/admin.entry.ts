import { enhanceCopy, forgetPost } from './copy.js';
import { enhanceHiding } from './hiding.js';
import { followProgress } from './live.js';
import { enhanceSearches } from './searches.js';
import { enhanceSelection } from './selection.js';

enhanceSelection();
enhanceHiding();
enhanceSearches();
enhanceCopy(document);
forgetPost();
void followProgress();
