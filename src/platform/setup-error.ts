/** Something that whoever runs the server has to put right. Commands print it as one line, with no stack. */
export class SetupError extends Error {
  override name = 'SetupError';
}
