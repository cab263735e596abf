const NAMES =
  /^(?:@eaDir|@Recycle|@Recently-Snapshot|#recycle|#snapshot|\$RECYCLE\.BIN|System Volume Information|lost\+found|__MACOSX|(?:eh)?Thumbs\.db|desktop\.ini|Picasa\.ini|ZbThumbnail\.info|Icon\r)$/i;
const SIDECARS = /\.(?:xmp|aae|thm|lrv|pp3|dop|on1|cos|arp|mie|exv|json|xml|ya?ml|moff|modd)$/i;

/** A file or folder that systems leave behind, by its name. Nothing under such a folder is looked at. */
export function isLitter(name: string): boolean {
  return name.startsWith('.') || NAMES.test(name);
}

/** A file that only describes another, or that marks a folder in a bucket. */
export function isSidecar(name: string): boolean {
  return name === '' || name.endsWith('_$folder$') || SIDECARS.test(name);
}
