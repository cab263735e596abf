/** How Photoshop's resource that holds IPTC starts. */
export const IPTC_RESOURCE = '8BIM\x04\x04';
const FIELD = 0x1c;
/** The date and time of creation, and those of digitising. */
const DATES = [55, 60, 62, 63];

/** The fields of IPTC that are dates, out of bare fields or of Photoshop's resources. Undefined: there is none. */
export function datesOfIptc(bytes: Buffer): Buffer | undefined {
  const resource = bytes.indexOf(IPTC_RESOURCE, 0, 'latin1');
  const nameBytes = ((bytes[resource + 6] ?? 0) + 2) & ~1;
  const dates: Buffer[] = [];
  for (
    let at = resource < 0 ? 0 : resource + 10 + nameBytes;
    bytes[at] === FIELD && at + 5 <= bytes.length;
  ) {
    const field = bytes.subarray(at, at + 5 + bytes.readUInt16BE(at + 3));
    const isDate = field[1] === 2 && DATES.includes(field.readUInt8(2));
    if (isDate && /^[\d+-]{4,11}$/.test(field.toString('latin1', 5))) dates.push(field);
    at += field.length;
  }
  return dates.length > 0 ? Buffer.concat(dates) : undefined;
}
