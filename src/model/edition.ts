export const EDITIONS = ['2015', '2018', '2021', '2024'] as const;
export type Edition = (typeof EDITIONS)[number];

/** What rustdoc assumes when nothing names an edition. */
export const DEFAULT_EDITION: Edition = '2015';

export function asEdition(text: unknown): Edition | undefined {
  return EDITIONS.find((edition) => edition === text);
}
