const CUBE = [0, 95, 135, 175, 215, 255];
const BASIC = [
  0x000000, 0xcd3131, 0x0dbc79, 0xe5e510, 0x2472c8, 0xbc3fbc, 0x11a8cd, 0xe5e5e5, 0x666666, 0xf14c4c, 0x23d18b,
  0xf5f543, 0x3b8eea, 0xd670d6, 0x29b8db, 0xffffff,
];

/** The red, green and blue of one of a terminal's 256 colours. The first 16 are a common choice, not a standard. */
export function rgbOf(index: number): number[] {
  if (index >= 232) return Array(3).fill(8 + (index - 232) * 10);
  if (index < 16) return [16, 8, 0].map((shift) => ((BASIC[index] ?? 0) >> shift) & 255);
  return [36, 6, 1].map((step) => CUBE[Math.floor((index - 16) / step) % 6] ?? 0);
}
