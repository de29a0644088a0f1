/** How large a file may be. */

const MEGABYTE = 1e6;
/** A table of points or samples, which the solver's memory must hold several times over. */
export const TABLE_MEGABYTES = 50;
/** Far more than any lesson, and little enough for the browser's storage. */
export const LESSON_MEGABYTES = 0.5;

/** Throws if `file` is larger than its `kind`, as in "a model", may be. */
export function checkSize(file: File, kind: string, megabytes: number) {
  if (file.size > megabytes * MEGABYTE) {
    const most = megabytes < 1 ? `${1000 * megabytes} kB` : `${megabytes} MB`;
    throw new Error(`It is too large for ${kind}, which may have ${most}.`);
  }
}
