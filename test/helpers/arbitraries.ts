import fc from 'fast-check';

/** Text made of a grammar's own pieces in any order, which reaches far more of a parser than random characters. */
export const soup = (pieces: string[], maxLength = 40) =>
  fc
    .array(
      fc.oneof(
        { weight: 9, arbitrary: fc.constantFrom(...pieces) },
        fc.string({ unit: 'binary', maxLength: 2 }),
      ),
      {
        maxLength,
        size: 'max',
      },
    )
    .map((parts) => parts.join(''));
