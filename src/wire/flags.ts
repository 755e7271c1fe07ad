/** The bits of the header's `flags`, read as one big-endian 16-bit number. */
export const FLAGS = {
  alternateMaster: 0x0100,
  twoStep: 0x0200,
  unicast: 0x0400,
  profileSpecific1: 0x2000,
  profileSpecific2: 0x4000,
  leap61: 0x0001,
  leap59: 0x0002,
  utcOffsetValid: 0x0004,
  ptpTimescale: 0x0008,
  timeTraceable: 0x0010,
  frequencyTraceable: 0x0020,
  synchronizationUncertain: 0x0040,
} as const;
