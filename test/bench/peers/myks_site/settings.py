"""The smallest site that runs myks-gallery, set up as for production."""

import json
import os
from pathlib import Path

from django.core.files.storage import FileSystemStorage

DATA = Path(os.environ["SITE_DATA"])

SECRET_KEY = os.environ["SITE_SECRET"]
ALLOWED_HOSTS = ["127.0.0.1"]
ROOT_URLCONF = "myks_site.urls"
STATIC_URL = "/static/"
DEFAULT_AUTO_FIELD = "django.db.models.AutoField"
DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA / "gallery.db", "CONN_MAX_AGE": None}}
INSTALLED_APPS = ["gallery", "django.contrib.auth", "django.contrib.contenttypes", "django.contrib.sessions"]
MIDDLEWARE = [
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [Path(__file__).parent],
        "APP_DIRS": True,
        "OPTIONS": {"context_processors": ["django.contrib.auth.context_processors.auth"]},
    }
]

GALLERY_PHOTO_STORAGE = FileSystemStorage(os.environ["SITE_PHOTOS"], "/photos/")
GALLERY_CACHE_STORAGE = FileSystemStorage(DATA / "cache", "/cache/")
GALLERY_PATTERNS = [("Photos", r"(?P<a_year>\d{4})/(?P<a_month>\d\d)_(?P<a_day>\d\d)_(?P<a_name>[^/]+)/[^/]+\.jpg")]
GALLERY_RESIZE_PRESETS = json.loads(os.environ["SITE_PRESETS"])
GALLERY_RESIZE_OPTIONS = json.loads(os.environ["SITE_OPTIONS"])
