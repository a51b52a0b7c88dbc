// The limits on input. The manual states each.

export const LIMITS = {
  /** Of a request's body, apart from uploads. Also of a document's data as JSON. */
  bodyBytes: 1 << 20,
  /** Of a request with files, from a signed-in user. */
  uploadBytes: 20 << 20,
  /** Levels of arrays and objects in a body. */
  depth: 32,
  /** Levels of elements in rich text. */
  markupDepth: 100,
  /** These three are for all the rich text and Markdown of one write. */
  markupElements: 50_000,
  markupTexts: 5000,
  markdownLength: 100_000,
  /** For all the patterns of one document. */
  patternMilliseconds: 500,
  formFields: 20_000,
  /** Of the documents that `expand` puts into one answer, as JSON. */
  expandedBytes: 32 << 20,
  pageSize: 100,
  defaultPageSize: 20,
  arrayItems: 1000,
  /** In one query. */
  filters: 20,
  filterValues: 100,
  searchLength: 200,
} as const;
