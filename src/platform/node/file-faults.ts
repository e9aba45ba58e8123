const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "does not exist",
  ENOTDIR: "does not exist",
  EISDIR: "is a folder",
  EACCES: "is closed to this user",
  EPERM: "is closed to this user",
  EROFS: "is read-only",
  ENAMETOOLONG: "has too long a name",
  ELOOP: "is a link that leads to itself",
  ENOSPC: "is on a full disk",
  EDQUOT: "is over this user's disk quota",
  EFBIG: "would be larger than a file may be here",
  ERR_FS_FILE_TOO_LARGE: "is larger than the 2 GB that can be read",
};

export const isSystemError = (error: unknown): error is Error => error instanceof Error && "syscall" in error;

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? "";

/** The rest of a sentence about a file or a folder. */
export const reasonOf = (error: unknown): string => REASONS[codeOf(error)] ?? `cannot be used (${error})`;

/** The disk, and not the input, kept a file from being written. */
export class WriteError extends Error {
  override readonly name = "WriteError";
  readonly isDiskFull: boolean;

  constructor(path: string, cause: unknown) {
    super(`"${path}" ${reasonOf(cause)}, and was not written; make room, or choose another folder`, { cause });
    this.isDiskFull = ["ENOSPC", "EDQUOT"].includes(codeOf(cause));
  }
}
