/** Bytes that can be read in pieces: a file, a URL that answers range requests, or memory. */
export interface ByteSource {
  /** How errors name it: the path, the URL, or `"a.zip" member "b.shp"`. */
  readonly label: string;
  /** The last part of the path, for its extension; empty for bare bytes. */
  readonly fileName: string;
  /** The path on this machine, for libraries that open files themselves; otherwise `null`. */
  readonly localPath: string | null;
  readonly size: number;
  /** The bytes from `start` up to `end`. Asking past the end is an error that calls the file truncated. */
  slice(start: number, end: number): Promise<Uint8Array>;
  /** The file beside this one with another extension (".prj"), in any case, if there is one. */
  sibling(extension: string): Promise<ByteSource | null>;
  /** Releases this source and the siblings opened through it. */
  close(): Promise<void>;
}
