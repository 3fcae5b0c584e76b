export const DOCUMENT_FORMATS = ["docx", "tex", "html"] as const;
export type DocumentFormat = (typeof DOCUMENT_FORMATS)[number];

export interface DocumentFiles {
  readonly bytes: Uint8Array;
  /** For LaTeX: the PDF files that it includes, to be saved beside it under these names. */
  readonly figures: readonly { readonly name: string; readonly bytes: Uint8Array }[];
}
