const UNIT_SECONDS: Record<string, number> = { '': 1, s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

const DURATION = /^(?:\d+(?:\.\d+)?|(?:\d+(?:\.\d+)?[smhdw])+)$/;
const TIME_OF_DAY = /^([01]?\d|2[0-3]):([0-5]\d)$/;
const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?))?$/i;

/** Reads 90, 90s, 30m, 1h30m, 7d or 1w. */
export function parseSeconds(text: string): number | undefined {
  const length = text.trim().toLowerCase();
  if (!DURATION.test(length)) return undefined;
  const parts = [...length.matchAll(/([\d.]+)(\D?)/g)];
  return parts.reduce((sum, [, amount, unit = '']) => sum + Number(amount) * (UNIT_SECONDS[unit] ?? 1), 0);
}

/** Like `parseSeconds`, but refuses a bare number, for where that could mean any unit. */
export function parseSecondsWithUnit(text: string): number | undefined {
  return /[a-z]$/i.test(text.trim()) ? parseSeconds(text) : undefined;
}

/** Reads 2030-01-31 14:00, or a bare date, which is taken at `timeOfDay`. It is local unless it names a zone. */
export function parseDate(text: string, timeOfDay = '00:00'): Date | undefined {
  const [, day, time = timeOfDay] = DATE.exec(text) ?? [];
  // Date reads 30 February as a day in March.
  return day && new Date(day).toJSON()?.startsWith(day)
    ? storableDate(Date.parse(`${day}T${time.toUpperCase()}`))
    : undefined;
}

/** Reads a date, or else 2h or 14:30, which are counted on from `from`. */
export function parseMoment(text: string, from: Date, timeOfDay?: string): Date | undefined {
  const seconds = parseSecondsWithUnit(text);
  if (seconds !== undefined) return storableDate(from.getTime() + seconds * 1000);
  const [, hour, minute] = TIME_OF_DAY.exec(text) ?? [];
  if (!hour) return parseDate(text, timeOfDay);
  const timeOnDay = (day: number): Date =>
    new Date(from.getFullYear(), from.getMonth(), day, Number(hour), Number(minute));
  return timeOnDay(from.getDate()) > from ? timeOnDay(from.getDate()) : timeOnDay(from.getDate() + 1);
}

// Dates are stored as ISO text, which sorts wrongly after the year 9999.
function storableDate(milliseconds: number): Date | undefined {
  const date = new Date(milliseconds);
  return date.getUTCFullYear() <= 9999 ? date : undefined;
}
