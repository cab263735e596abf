export interface Size {
  width: number;
  height: number;
}

/** The size at which stored pixels are displayed, given their EXIF orientation, and the other way round. */
export function turned({ width, height }: Size, orientation: number | undefined): Size {
  const sideways = orientation !== undefined && orientation >= 5 && orientation <= 8;
  return sideways ? { width: height, height: width } : { width, height };
}
