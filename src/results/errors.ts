/** A result file cannot be read, written or merged. The message names the file, the cause and the cure. */
export class ResultFileError extends Error {
  override readonly name = 'ResultFileError';
}

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of its path is a file, not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than the system allows',
};

/** Why a file operation failed, in plain words. */
export function causeOf(error: unknown): string {
  const { code, message } = error as { code?: string; message: string };
  return CAUSES[code ?? ''] ?? message;
}
