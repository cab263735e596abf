import type { AdminRoute } from './route.js';
import { accessRoutes } from './screens/access.js';
import { albumRoutes } from './screens/album.js';
import { albumListRoutes } from './screens/albums.js';
import { collectionRoutes } from './screens/collections.js';
import { deletedUserRoutes } from './screens/deleted-users.js';
import { groupRoutes } from './screens/groups.js';
import { historyRoutes } from './screens/history.js';
import { mailRoutes } from './screens/mail.js';
import { missingRoutes } from './screens/missing.js';
import { overviewRoutes } from './screens/overview.js';
import { photoRoutes } from './screens/photo.js';
import { photoListRoutes } from './screens/photos.js';
import { renderingRoutes } from './screens/rendering.js';
import { reviewRoutes } from './screens/review.js';
import { scanRoutes } from './screens/scans.js';
import { shareDialogRoutes } from './screens/share.js';
import { shareRoutes } from './screens/shares.js';
import { signInLinkRoutes } from './screens/sign-in-links.js';
import { userRoutes } from './screens/users.js';
import { viewAsRoutes } from './screens/view-as.js';

export const ADMIN_ROUTES: readonly AdminRoute[] = [
  ...overviewRoutes,
  ...reviewRoutes,
  ...collectionRoutes,
  ...albumListRoutes,
  ...albumRoutes,
  ...photoListRoutes,
  ...photoRoutes,
  ...accessRoutes,
  ...shareDialogRoutes,
  ...userRoutes,
  ...deletedUserRoutes,
  ...signInLinkRoutes,
  ...groupRoutes,
  ...shareRoutes,
  ...mailRoutes,
  ...scanRoutes,
  ...missingRoutes,
  ...renderingRoutes,
  ...historyRoutes,
  ...viewAsRoutes,
];
