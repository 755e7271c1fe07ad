// The types of stack. Each names a program, and several may be builds of one family.
import type { Network } from '../model.ts';

export const familyOf = (type: unknown) =>
  (['ptp4l', 'ptpd'] as const).find((name) => typeof type === 'string' && type.startsWith(name));

export const stackTypes = ({ nodes }: Network): string[] => [
  ...new Set(nodes.flatMap(({ stack }) => stack?.type ?? [])),
];
