import { Owner } from './owner.js';
import { ownerProperties } from './properties.js';

ownerProperties(Owner);
