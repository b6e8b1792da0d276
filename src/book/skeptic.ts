import { type Place, type Problem, warningAt } from '../model/problem.js';

/** skeptic keeps templates in `NAME.md.skt.md`, or in a block tagged `skeptic-template`. */
export function skepticTemplate(place: Place): Problem {
  return warningAt(
    place,
    'skeptic-template',
    "skeptic's templates are neither run nor applied; put the shared code in a `.rs` file, and name it above each example with `<!-- bookrunner: prelude: FILE -->`",
  );
}
