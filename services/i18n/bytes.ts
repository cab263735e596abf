const UNITS = ['kilobyte', 'megabyte', 'gigabyte', 'terabyte'];

/** Writes sizes as `4.2 MB` or `4,2 Mo`. The browser's code uses it too. */
export function bytesFormat(locale: string): (size: number) => string {
  const formats: Intl.NumberFormat[] = [];
  return (size) => {
    let value = size / 1000;
    let step = 0;
    for (; value >= 999.5 && step < UNITS.length - 1; step += 1) value /= 1000;
    const format = (formats[step] ??= new Intl.NumberFormat(locale, { style: 'unit', unit: UNITS[step] }));
    return format.format(
      value < 10 ? Math.max(Math.round(value * 10), Math.sign(size)) / 10 : Math.round(value),
    );
  };
}
