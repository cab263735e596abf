"""Signs someone in, and prints their cookie and albums as JSON. The rules are those of ../../audience.ts."""

import json
import sys

import django

django.setup()

from django.contrib.auth.models import Group, User
from django.db import transaction
from django.test import Client
from gallery.models import Album, AlbumAccessPolicy, PhotoAccessPolicy


def cookie_of(user):
    client = Client()
    client.force_login(user)
    return f"sessionid={client.cookies['sessionid'].value}"


def photo_ids(album):
    return list(album.photo_set.values_list("id", flat=True))


def owner():
    """Sees everything."""
    user, _ = User.objects.get_or_create(username="owner", is_superuser=True)
    albums = [{"id": album.id, "photoIds": photo_ids(album)} for album in Album.objects.all()]
    return {"cookie": cookie_of(user), "albums": albums}


def viewer():
    """Is in a group that sees 60% of the albums. Two photos of every album are hidden."""
    family = Group.objects.create(name="family")
    user = User.objects.create(username="relative")
    user.groups.add(family)
    site = {"cookie": cookie_of(user), "albums": []}
    for index, album in enumerate(Album.objects.all()):
        ids = photo_ids(album)
        PhotoAccessPolicy.objects.bulk_create(PhotoAccessPolicy(photo_id=id) for id in ids[:2])
        if index % 5 < 3:
            AlbumAccessPolicy.objects.create(album=album).groups.add(family)
            site["albums"].append({"id": album.id, "hiddenIds": ids[:2], "photoIds": ids[2:12]})
        else:
            site["closedAlbumId"] = album.id
    return site


with transaction.atomic():
    print(json.dumps({"owner": owner, "viewer": viewer}[sys.argv[1]]()))
