import { restrictPhotos } from './access.js';

/** Gives a gallery something to show on every admin page. It needs two albums, the first with three photos, and collections. */
export async function furnish(gallery) {
  const { api } = gallery.admin;
  const albums = (await api('GET', '/albums')).albums.sort((a, b) => b.photoCount - a.photoCount);
  const [album, other] = albums;
  const { photos } = await api('GET', `/albums/${album.id}/photos`);
  await api('PUT', '/groups/family');
  await api('PUT', '/groups/cousins');
  for (const name of 'relative grandparent aunt uncle niece nephew neighbour friend'.split(' ')) {
    await api('PUT', `/users/${name}`, {
      email: `${name}@example.org`,
      groups: [name.length % 2 ? 'cousins' : 'family'],
    });
  }
  await api('PUT', '/users/former', { email: 'former@example.org' });
  await api('DELETE', '/users/former');
  await api('POST', '/users/relative/links');
  await api('PUT', `/albums/${album.id}/policy`, { groups: ['family', 'cousins'] });
  await api('PUT', `/albums/${other.id}/policy`, { public: true });
  await api('PUT', `/photos/${photos[0].id}/hidden`);
  await api('PUT', `/photos/${photos[1].id}/policy`, { public: true });
  await api('POST', '/shares', { albums: [album.id], label: 'The neighbours', password: 'open sesame' });
  const missing = await api('GET', '/missing');
  const { photos: others } = await api('GET', `/albums/${other.id}/photos`);
  await restrictPhotos(gallery, {
    reviews: [
      {
        photoIds: [photos[2].id],
        reason: 'REVIEW_REASON_RESEMBLES_RESTRICTED',
        relatedPhotoId: photos[0].id,
      },
      {
        photoIds: others.map(({ id }) => id),
        reason: 'REVIEW_REASON_RESTRICTED_GONE',
        relatedPhotoId: missing.photos[0]?.id,
      },
    ],
  });
  const [collection] = (await api('GET', '/collections')).collections.sort(
    (a, b) => b.albumCount - a.albumCount,
  );
  await api('POST', '/shares', { collections: [collection.id], label: 'The school' });
  const day = albums.find(({ name }) => name === 'Day 1');
  return {
    album,
    collection,
    day,
    photo: photos[1],
    gone: missing.albums[0],
    goneCollection: missing.collections[0],
  };
}

/** Every page that has an address, by its route, and then those that answer a form, with the way to each. */
export function adminTour({ album, collection, day, photo, gone, goneCollection }) {
  const press = (name) => (page) => page.getByRole('button', { name }).first().click();
  const tick = (name) => (page) => page.getByLabel(name).first().check();
  const fill = (name, text) => (page) => page.getByLabel(name).fill(text);
  const toEditor = [tick('Select all'), press('Change access'), tick(/^Chosen people/)];
  return {
    '/': ['/'],
    '/review/': ['/review/'],
    '/collections/': ['/collections/'],
    '/collections/:id/': [`/collections/${collection?.id}/`],
    '/collections/:id/edit': [`/collections/${collection?.id}/edit`],
    '/collections/:id/share': [
      `/collections/${collection?.id}/share`,
      fill('Name of a person', 'newcomer'),
      press('Add'),
    ],
    '/albums/:id/share': [`/albums/${day?.id}/share`],
    '/photos/:id/share': [`/photos/${photo.id}/share`],
    '/albums/': ['/albums/?done=saved&undo=1'],
    '/albums/:id/': [`/albums/${album.id}/`],
    '/albums/:id/edit': [`/albums/${album.id}/edit`],
    '/photos/': ['/photos/'],
    '/photos/:id/': [`/photos/${photo.id}/`],
    '/users/': ['/users/'],
    '/users/:name/': ['/users/relative/'],
    '/deleted-users/': ['/deleted-users/'],
    '/groups/': ['/groups/'],
    '/groups/:name/': ['/groups/family/'],
    '/shares/': ['/shares/'],
    '/mail/': ['/mail/'],
    '/scans/': ['/scans/'],
    '/scans/:id/': ['/scans/1/'],
    '/missing/': ['/missing/'],
    '/rendering/': ['/rendering/'],
    '/history/': ['/history/'],
    'missing album': [`/albums/${gone?.id}/`],
    'missing collection': [`/collections/${goneCollection?.id}/`],
    'preview of a collection': [
      `/collections/${collection?.id}/`,
      tick(/^Public/),
      press('Review the change'),
    ],
    refusal: ['/albums/0/'],
    editor: ['/albums/', ...toEditor],
    preview: ['/albums/', ...toEditor, tick(/^Public/), press('Review the change')],
    'share editor': [`/albums/${album.id}/`, press('Make a share link')],
    'new link': ['/users/relative/', press('Make a sign-in link')],
    question: ['/history/', press('Undo')],
    'viewing as': ['/', press('View as the public'), (page) => page.goto(new URL('admin/', page.url()).href)],
  };
}
