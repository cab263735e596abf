import { ownerProperties } from './properties.js';
import { TreeOwner } from './tree-owner.js';

ownerProperties(TreeOwner);
